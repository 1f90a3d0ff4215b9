package dev.wake.cli.command;

import com.fasterxml.jackson.databind.node.ArrayNode;
import dev.wake.hooks.Invocation;
import dev.wake.hooks.bridge.Bridges;
import dev.wake.hooks.doctor.Doctor;
import dev.wake.hooks.doctor.Finding;
import dev.wake.internal.text.Json;
import dev.wake.internal.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    description = "Find what keeps wake from working here, with the fix for each.",
    footer = "%nExample: wake doctor")
final class DoctorCommand extends DataCommand {
  @Option(
      names = "--repair",
      description =
          "Save what can be read of a damaged store into a new one, and keep the old file.")
  boolean repair;

  DoctorCommand(Invocation invocation) {
    super(invocation);
  }

  @Override
  boolean run() {
    Doctor doctor = new Doctor(invocation);
    List<Finding> findings = new ArrayList<>();
    if (repair) {
      findings.add(doctor.repair());
    }
    findings.addAll(
        doctor.examine(
            Installation.find()
                .filter(any -> !invocation.inBridge())
                .map(found -> new Bridges(found.bridges(), found.build()))));
    Terminal terminal = new Terminal(invocation);
    ArrayNode data = Json.array();
    StringBuilder text = new StringBuilder();
    for (Finding finding : findings) {
      String level = finding.level().name().toLowerCase(Locale.ROOT);
      data.addObject()
          .put("check", finding.check())
          .put("level", level)
          .put("message", finding.message())
          .put("fix", finding.fix().isEmpty() ? null : finding.fix());
      Terminal.Colour colour =
          switch (finding.level()) {
            case OK -> Terminal.Colour.GREEN;
            case WARNING -> Terminal.Colour.YELLOW;
            case PROBLEM -> Terminal.Colour.RED;
          };
      text.append(terminal.paint(colour, String.format("%-9s", level)))
          .append(String.format("%-10s", finding.check()))
          .append(Text.oneLine(finding.message()))
          .append('\n');
      text.append(
          finding.fix().isEmpty()
              ? ""
              : " ".repeat(19) + "Fix: " + Text.oneLine(finding.fix()) + "\n");
    }
    print(() -> data, text::toString);
    return findings.stream().noneMatch(finding -> finding.level() == Finding.Level.PROBLEM);
  }
}
