package dev.wake.internal.guard;

import dev.wake.internal.shell.Options;
import dev.wake.internal.shell.SimpleCommand;
import dev.wake.internal.text.Text;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Network tools that reach for a host which is not allowed. This machine always is. */
final class NetworkPack {
  private static final Pattern HOST =
      Pattern.compile(
          "(?:[a-zA-Z][\\w+.-]*+://)?(?:[^/?#]*@)?(\\[[\\p{XDigit}:.]++\\]|[^/:?#\\s]++)");
  private static final String CURL =
      "-o -H -d -X -u -A -e -b -c -F -T -m -w -x -K -E -r -C -D -U -y -Y -z -Q --output"
          + " --output-dir --header --data --data-raw --data-binary --data-urlencode --json"
          + " --request --user --user-agent --referer --cookie --cookie-jar --form --upload-file"
          + " --max-time --connect-timeout --retry --retry-delay --retry-max-time --write-out"
          + " --proxy --config --cert --key --cacert --url --resolve --range --max-redirs"
          + " --limit-rate --dump-header --proto --unix-socket";
  private static final String WGET =
      "-O -o -P -t -T -U -i -a -e -w -A -R -l --output-document --directory-prefix --header"
          + " --post-data --post-file --user --password --tries --timeout";
  private static final String SSH =
      "-B -b -c -D -E -e -F -I -i -J -L -l -m -O -o -P -p -Q -R -S -W -w";

  private NetworkPack() {}

  static Optional<String> breach(SimpleCommand command, List<String> allowed) {
    return addresses(command)
        .map(HOST::matcher)
        .filter(Matcher::lookingAt)
        .map(address -> address.group(1).toLowerCase(Locale.ROOT).replaceAll("[\\[\\]]|\\.$", ""))
        .filter(
            host ->
                !host.contains(SimpleCommand.UNKNOWN)
                    && !host.matches("(?:.*\\.)?localhost|127(?:\\.\\d+){3}|0\\.0\\.0\\.0|::1|"))
        .filter(
            host ->
                allowed.stream()
                    .noneMatch(
                        name ->
                            name.startsWith("*.")
                                ? host.endsWith(name.substring(1))
                                : host.equals(name)))
        .findFirst()
        .map(host -> Text.quoted(host) + " is not among [guard] allowed_hosts.");
  }

  private static Stream<String> addresses(SimpleCommand command) {
    Function<String, Options> options = valued -> Options.of(command.arguments(), valued);
    return (switch (command.program()) {
          case "curl" ->
              Stream.concat(
                  options.apply(CURL).operands().stream().filter(NetworkPack::isAddress),
                  options.apply(CURL).values("--url -x --proxy").stream());
          case "wget", "aria2c", "lynx" ->
              options.apply(WGET).operands().stream().filter(NetworkPack::isAddress);
          case "http", "https", "xh" ->
              options.apply("-a -o --auth --output").operands().stream()
                  .dropWhile(word -> word.matches("[A-Z]+"))
                  .limit(1);
          case "ssh", "sftp", "mosh" ->
              Stream.concat(
                  options.apply(SSH).operands().stream().limit(1),
                  options.apply(SSH).leading().values("-J").stream());
          case "scp", "rsync" ->
              options.apply("-e -i -o -P -F -J --exclude --rsh --chown").operands().stream()
                  .filter(word -> word.matches("[^/:]+:.*"));
          case "nc", "ncat", "netcat" ->
              options.apply("-p -s -w -i -q -x -X -e -c").operands().stream()
                  .limit(options.apply("").has("-l -U") ? 0 : 1);
          case "openssl" ->
              Options.of(command.arguments(), "-connect", false).values("-connect").stream();
          case "telnet", "ftp" -> options.apply("-l").operands().stream().limit(1);
          case "socat" ->
              command.operands().stream()
                  .filter(word -> word.matches("(?i)(?:tcp|udp|openssl)[46]?(?:-connect)?:.*"))
                  .map(word -> word.substring(word.indexOf(':') + 1));
          default -> Stream.<String>empty();
        })
        .map(address -> Text.head(address, 2_000));
  }

  /** The value of a flag that wake does not know must not be taken for a host. */
  private static boolean isAddress(String word) {
    return !word.startsWith("file:")
        && (word.contains("://")
            || Text.head(word, 300)
                .matches(
                    "(?s)(?:[^/]*@)?[\\w.-]+(?:\\.[a-zA-Z]\\w+|\\.\\d+\\.\\d+|:\\d+)(?:[:/?].*)?"));
  }
}
