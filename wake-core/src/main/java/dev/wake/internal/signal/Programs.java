package dev.wake.internal.signal;

import dev.wake.internal.fact.Action;
import dev.wake.internal.shell.GitCall;
import dev.wake.internal.shell.SimpleCommand;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** What well-known programs do. */
final class Programs {
  private static final Set<String> TESTS =
      Set.of(
          "pytest",
          "unittest",
          "jest",
          "vitest",
          "mocha",
          "rspec",
          "phpunit",
          "tox",
          "nox",
          "ctest",
          "prove",
          "bats");
  private static final Set<String> BUILDS =
      Set.of(
          "make",
          "cmake",
          "ninja",
          "tsc",
          "gcc",
          "g++",
          "cc",
          "clang",
          "javac",
          "rustc",
          "mvn",
          "mvnw",
          "gradle",
          "gradlew",
          "bazel",
          "sbt",
          "webpack",
          "esbuild",
          "xcodebuild",
          "msbuild",
          "ant");

  /** Programs whose sub-command says what they do. */
  private static final Set<String> TOOLS =
      Set.of(
          "npm",
          "pnpm",
          "yarn",
          "bun",
          "deno",
          "cargo",
          "go",
          "dotnet",
          "swift",
          "mix",
          "pip",
          "pip3",
          "uv",
          "poetry",
          "gem",
          "bundle",
          "composer",
          "apt",
          "apt-get",
          "brew",
          "dnf",
          "apk",
          "conda",
          "docker",
          "podman",
          "just",
          "rake",
          "rails",
          "flutter",
          "dart",
          "zig",
          "stack",
          "cabal",
          "vite",
          "next",
          "playwright",
          "turbo",
          "nx");

  private static final Set<String> WRITERS =
      Set.of(
          "rm",
          "mv",
          "cp",
          "touch",
          "tee",
          "mkdir",
          "rmdir",
          "ln",
          "patch",
          "apply_patch",
          "truncate",
          "chmod",
          "rsync",
          "unzip");
  private static final Set<String> READERS =
      Set.of("cat", "head", "tail", "nl", "bat", "less", "more", "sed");
  private static final Set<String> SEARCHERS =
      Set.of("grep", "egrep", "fgrep", "rg", "ag", "ack", "find", "fd");
  private static final Set<String> GIT_COMMITS =
      Set.of("commit", "merge", "rebase", "cherry-pick", "revert", "push", "am");
  private static final Set<String> GIT_WRITES =
      Set.of("apply", "mv", "rm", "restore", "reset", "checkout", "switch", "pull", "clean");
  private static final Set<String> INSTALL_WORDS =
      Set.of(
          "install", "i", "ci", "add", "remove", "uninstall", "sync", "get", "require", "update");
  private static final Set<String> BUILD_WORDS =
      Set.of("build", "compile", "check", "typecheck", "lint", "clippy", "vet", "package");
  private static final Set<String> TEST_WORDS =
      Set.of("test", "tests", "t", "nextest", "verify", "e2e", "spec");
  private static final Pattern IN_PLACE = Pattern.compile("(?s)-[a-zA-Z0-9]{0,3}i.*|--in-place.*");
  private static final Pattern TEST_SCRIPT =
      Pattern.compile("(?:.*/)?(?:run[-_]?)?tests?(?:\\.(?:sh|py|js))?");
  private static final Pattern BUILD_SCRIPT = Pattern.compile("(?:.*/)?build\\.(?:sh|py|js)");

  private Programs() {}

  static Action actionOf(SimpleCommand command) {
    Action action = ofProgram(command);
    boolean writesFile =
        command.outputs().stream().anyMatch(output -> !output.file().startsWith("/dev/"));
    return writesFile && action.compareTo(Action.WRITE) > 0 ? Action.WRITE : action;
  }

  private static Action ofProgram(SimpleCommand command) {
    String program = command.program();
    if (command.arguments().contains("--version") || command.arguments().contains("--help")) {
      return Action.RUN;
    }
    if (program.equals("git")) {
      return ofGit(GitCall.of(command.arguments(), ".").verb());
    }
    List<String> verbs = verbs(command);
    boolean tool = TOOLS.contains(program);
    if (TESTS.contains(program)
        || runsScript(command, TEST_SCRIPT)
        || (program.equals("node") && command.arguments().contains("--test"))) {
      return Action.TEST;
    }
    if (BUILDS.contains(program)) {
      return verbs.stream().anyMatch(TEST_WORDS::contains) ? Action.TEST : Action.BUILD;
    }
    for (String verb : tool ? verbs.subList(0, Math.min(verbs.size(), 3)) : List.<String>of()) {
      if (TEST_WORDS.contains(verb)) {
        return Action.TEST;
      } else if (BUILD_WORDS.contains(verb)) {
        return Action.BUILD;
      } else if (INSTALL_WORDS.contains(verb)) {
        return Action.INSTALL;
      }
    }
    if (runsScript(command, BUILD_SCRIPT)) {
      return Action.BUILD;
    }
    boolean editor = program.equals("sed") || program.equals("perl");
    if (WRITERS.contains(program)
        || (editor && command.arguments().stream().anyMatch(IN_PLACE.asMatchPredicate()))) {
      return Action.WRITE;
    }
    return READERS.contains(program)
        ? Action.READ
        : SEARCHERS.contains(program) ? Action.SEARCH : Action.RUN;
  }

  /** The operands, each up to its colon, so that {@code test:unit} is a test. */
  private static List<String> verbs(SimpleCommand command) {
    return command.operands().stream()
        .map(word -> word.contains(":") ? word.substring(0, word.indexOf(':')) : word)
        .toList();
  }

  private static boolean runsScript(SimpleCommand command, Pattern name) {
    boolean interpreted =
        Set.of("sh", "bash", "python", "python3", "node").contains(command.program());
    List<String> words = interpreted ? command.operands() : command.words();
    // A bare "test" is the shell's own.
    return !words.isEmpty() && !words.get(0).equals("test") && name.matcher(words.get(0)).matches();
  }

  private static Action ofGit(String verb) {
    if (GIT_COMMITS.contains(verb)) {
      return Action.COMMIT;
    }
    return GIT_WRITES.contains(verb)
        ? Action.WRITE
        : verb.equals("grep") ? Action.SEARCH : Action.RUN;
  }
}
