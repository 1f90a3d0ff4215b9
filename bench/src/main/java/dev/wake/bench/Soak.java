package dev.wake.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wake.internal.file.PrivateFiles;
import dev.wake.internal.text.Text;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A long run of hook calls over many projects, sent to one bridge as the launcher sends them. */
final class Soak {
  private static final int READINGS = 10;

  private Soak() {}

  static void run(Bed bed, Report report) throws IOException {
    int calls = bed.size(200_000, 400);
    bed.startBridge();
    List<Path> projects = new ArrayList<>();
    for (int i = 0; i < bed.size(50, 2); i++) {
      projects.add(Projects.bare(bed, "soak" + i));
      bed.wake(
          projects.get(i),
          "log",
          "constraint",
          "Keep the history",
          "--deny-command",
          Memory.FORBIDDEN);
    }
    List<String> address = bed.address();
    long pid = bed.bridgePid();
    Agent[] agents = new Agent[projects.size()];
    report.table(
        "Soak: hook calls over " + projects.size() + " projects",
        "Megabytes resident",
        "Threads",
        "Open files");
    for (int call = 0; call < calls; call++) {
      int at = call % projects.size();
      int step = call / projects.size() % 200;
      agents[at] = step == 0 ? new Agent(bed, projects.get(at), call) : agents[at];
      send(address, bed, projects.get(at), payload(agents[at], step));
      if ((call + 1) % (calls / READINGS) == 0) {
        report.line(
            Report.count(call + 1),
            Report.round(Bed.status(pid, "VmRSS") * 1024 / 1e6),
            Bed.status(pid, "Threads"),
            PrivateFiles.children(Path.of("/proc/" + pid + "/fd")).size());
      }
    }
    // Nearly half are after a tool, and a few of those are discarded.
    Bed.check(projects.stream().mapToLong(bed::events).sum() > calls * 0.45, "Events were lost.");
  }

  private static String payload(Agent agent, int step) {
    if (step == 0 || step == 199) {
      return step == 0 ? agent.start() : agent.end();
    } else if (step % 40 == 1 || step % 40 == 38) {
      return step % 40 == 1 ? agent.prompt() : agent.answer();
    }
    return step % 2 == 1
        ? agent.afterAnyTool()
        : step % 4 == 0 ? agent.beforeCommand() : agent.beforeEdit();
  }

  private static void send(List<String> address, Bed bed, Path project, String payload)
      throws IOException {
    try (Socket socket =
        new Socket(InetAddress.getLoopbackAddress(), Integer.parseInt(address.get(0)))) {
      BufferedReader in = new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8));
      socket.getOutputStream().write((address.get(1) + " 0\n").getBytes(UTF_8));
      String requestKey = String.valueOf(in.readLine()).replaceFirst(".* ", "");
      List<String> fields =
          new ArrayList<>(
              List.of(address.get(3), requestKey, project.toString(), "2", "hook", "claude"));
      Map<String, String> variables = bed.inHook(project).environment();
      fields.add(String.valueOf(variables.size()));
      variables.forEach((name, value) -> fields.add(name + "=" + value));
      fields.addAll(List.of(String.valueOf(Text.bytes(payload)), payload, ""));
      socket.getOutputStream().write(String.join("\0", fields).getBytes(UTF_8));
      String header = String.valueOf(in.readLine());
      Bed.check(header.matches("0 \\d+ 0"), "A hook failed: " + header);
    }
  }
}
