package dev.wake.internal.signal;

import dev.wake.internal.fact.Action;
import dev.wake.internal.shell.Options;
import dev.wake.internal.shell.SimpleCommand;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/** Which commands are checks: runs of tests, builds and linters, by whatever starts them. */
final class CheckPrograms {
  private static final Set<String> TESTS =
      words(
          "pytest py.test unittest nose2 behave jest vitest mocha ava tap jasmine karma rspec"
              + " cucumber phpunit pest paratest behat tox nox ctest prove bats gotestsum ginkgo"
              + " busted shellspec");
  private static final Set<String> BUILDS =
      words(
          "cmake ninja tsc tsgo vue-tsc gcc g++ cc c++ clang clang++ javac kotlinc scalac swiftc"
              + " rustc ghc webpack esbuild rollup tsup tsdown msbuild eslint oxlint stylelint"
              + " svelte-check markdownlint markdownlint-cli2 knip mypy pyright basedpyright flake8"
              + " pylint pyflakes py_compile compileall staticcheck govulncheck rubocop standardrb"
              + " phpstan psalm phpcs shellcheck hadolint actionlint yamllint swiftlint ktlint"
              + " detekt clang-tidy cppcheck luacheck tflint sphinx-build golangci-lint");

  /** They check with one of {@link #ONLY_LOOK}, and otherwise rewrite. */
  private static final Set<String> FORMATTERS =
      words(
          "prettier black isort rustfmt gofmt gofumpt goimports shfmt clang-format stylua pint"
              + " oxfmt");

  private static final Set<String> ONLY_LOOK =
      words(
          "--check --check-only --check-formatted --list-different --diff --dry-run --test"
              + " --verify-no-changes --set-exit-if-changed");

  /** Each operand is a target, and one of any name builds something. */
  private static final Set<String> MAKERS =
      words("make gmake mvn mvnw mvnd gradle gradlew sbt mill ant xcodebuild");

  /** The first operand is a sub-command, a script or a program. */
  private static final Set<String> RUNNERS =
      words(
          "npm pnpm yarn bun deno mise task just turbo nx lerna moon rush vp rake rails composer"
              + " poe invoke hatch pdm pixi rye uv poetry mage cargo go dotnet swift mix zig"
              + " flutter dart stack cabal dune lein gleam rebar3 meson bazel bazelisk buck2 vite"
              + " next nuxt nuxi astro ng nest expo react-scripts playwright cypress biome ruff ty"
              + " pyrefly artisan manage.py django-admin forge hardhat terraform tofu helm mkdocs"
              + " buf nix");

  /** Somewhere among their arguments starts another command. */
  private static final Set<String> LAUNCHERS =
      words(
          "docker podman docker-compose kubectl nix devbox devenv dotenvx infisical coverage c8"
              + " nyc sail ddev lando xcrun fvm");

  private static final Set<String> INTERPRETERS = words("sh bash zsh node tsx ruby php bun");
  private static final Set<String> TEST_WORDS =
      words("test tests nextest verify e2e spec specs unit integration coverage cov ci");
  private static final Set<String> BUILD_WORDS =
      words(
          "build compile check checks typecheck types lint clippy vet package analyze analyse"
              + " validate credo dialyzer precommit");

  /** A script with one of these in its name does something else, or never ends. */
  private static final Set<String> CHORES =
      words(
          "watch dev serve server start stop up down clean setup init deploy publish release seed"
              + " migrate generate gen help list logs shell open ui report create update bootrun"
              + " version tasks dependencies dependency wrapper apply exec push");

  private static final Set<String> FORMATS = words("fmt format");
  private static final Set<String> ON_THE_WAY =
      words("run run-script r task run-many affected exec tool");
  private static final String VALUED =
      "--filter -F -C --dir --cwd --prefix --workspace -f --file -p --project --projects -pl"
          + " --manifest-path --directory -c --config -j -x -scheme -destination -project"
          + " -workspace";
  private static final int MAX_WORDS = 40;

  private CheckPrograms() {}

  /** {@link Action#TEST} or {@link Action#BUILD}, if the command is a check. */
  static Optional<Action> actionOf(List<String> words) {
    if (words.isEmpty()
        || words.stream()
            .anyMatch(
                Set.of("--version", "--help", "--watch", "--init", "--list", "--collect-only")
                    ::contains)) {
      return Optional.empty();
    }
    List<String> some = words.subList(0, Math.min(words.size(), MAX_WORDS));
    Optional<Action> own = direct(some);
    if (own.isPresent() || !LAUNCHERS.contains(SimpleCommand.baseName(some.get(0)))) {
      return own;
    }
    boolean container = some.get(0).matches("docker.*|podman|kubectl");
    int start = Math.max(some.indexOf("run"), 0);
    start =
        some.contains("exec") && (start == 0 || some.indexOf("exec") < start)
            ? some.indexOf("exec")
            : start;
    if (container && start == 0) {
      return Optional.of(Action.BUILD)
          .filter(any -> some.indexOf("build") > 0 && some.indexOf("build") < 5);
    }
    for (int i = start + 1; i < some.size(); i++) {
      List<String> rest = some.subList(i, some.size());
      if (Programs.onlyLooks(rest.get(0))) {
        break;
      }
      Optional<Action> inner =
          direct(some.get(i - 1).equals("-c") ? List.of(rest.get(0).split(" ", MAX_WORDS)) : rest);
      if (inner.isPresent()) {
        return inner;
      }
    }
    return Optional.empty();
  }

  /** Whether a command rewrites files in the project's style, which hardly ever fails. */
  static boolean formats(List<String> words) {
    return words.stream()
        .limit(4)
        .anyMatch(word -> FORMATTERS.contains(word) || !Collections.disjoint(FORMATS, parts(word)));
  }

  private static Optional<Action> direct(List<String> words) {
    String program = SimpleCommand.baseName(words.get(0));
    List<String> arguments = words.subList(1, words.size());
    boolean onlyLooks = arguments.stream().anyMatch(ONLY_LOOK::contains);
    if (TESTS.contains(program) || (program.equals("node") && arguments.contains("--test"))) {
      return Optional.of(Action.TEST);
    } else if (BUILDS.contains(program) || program.equals("pre-commit")) {
      boolean other =
          !arguments.isEmpty()
              && Set.of("version", "fmt", "cache", "linters", "help", "install", "autoupdate")
                  .contains(arguments.get(0));
      return Optional.of(Action.BUILD).filter(any -> !other);
    } else if (FORMATTERS.contains(program)) {
      boolean lists =
          !program.equals("black") && !Collections.disjoint(arguments, Set.of("-l", "-d", "-c"));
      return Optional.of(Action.BUILD)
          .filter(any -> (onlyLooks || lists) && !arguments.contains("-w"));
    }
    boolean interpreter = INTERPRETERS.contains(program) || program.startsWith("python");
    if (!interpreter && !MAKERS.contains(program) && !RUNNERS.contains(program)) {
      return words.get(0).contains("/") ? ofFile(words.get(0)) : Optional.empty();
    }
    List<String> operands =
        Options.of(arguments, VALUED, false).operands().stream()
            .filter(word -> !word.startsWith("+") && !word.contains("="))
            .toList();
    if (MAKERS.contains(program)) {
      return ofTargets(program, operands);
    } else if (RUNNERS.contains(program)) {
      return ofRunner(program, operands, arguments, onlyLooks);
    } else if (operands.isEmpty() || !Collections.disjoint(arguments, Set.of("-c", "-e"))) {
      return Optional.empty();
    }
    String script = SimpleCommand.baseName(operands.get(0));
    return RUNNERS.contains(script) || TESTS.contains(script) || BUILDS.contains(script)
        ? direct(arguments.subList(arguments.indexOf(operands.get(0)), arguments.size()))
        : ofFile(operands.get(0));
  }

  private static Optional<Action> ofTargets(String program, List<String> targets) {
    if (targets.stream().anyMatch(target -> ofName(target).equals(Optional.of(Action.TEST)))) {
      return Optional.of(Action.TEST);
    }
    boolean builds =
        targets.isEmpty()
            || targets.stream()
                .anyMatch(
                    target ->
                        ofName(target).isPresent()
                            || !(isChore(parts(target))
                                || formats(List.of(target))
                                || target.equals("run")
                                || (target.equals("install") && program.endsWith("make"))));
    return Optional.of(Action.BUILD).filter(any -> builds);
  }

  private static Optional<Action> ofRunner(
      String program, List<String> operands, List<String> arguments, boolean onlyLooks) {
    // What these run is a program of the project's own.
    boolean runsCode =
        Set.of("go", "cargo", "dotnet", "swift", "dart", "zig", "flutter", "deno", "mix", "bazel")
            .contains(program);
    int at = program.equals("yarn") && operands.indexOf("workspace") == 0 ? 2 : 0;
    while (at < operands.size()
        && ON_THE_WAY.contains(operands.get(at))
        && !(runsCode && operands.get(at).equals("run"))) {
      at++;
    }
    if (at >= operands.size()) {
      return Optional.empty();
    }
    String name = operands.get(at);
    if (at == 0 && name.equals("ci") && Set.of("npm", "pnpm", "bun").contains(program)) {
      return Optional.empty();
    } else if (FORMATS.contains(name) && onlyLooks) {
      return Optional.of(Action.BUILD);
    } else if (program.equals("biome") && name.equals("ci")) {
      return Optional.of(Action.BUILD);
    } else if (name.equals("t")
        || (program.equals("cypress") && at > 0)
        || (program.equals("zig") && operands.contains("test"))) {
      return Optional.of(Action.TEST);
    } else if (name.contains("/") && name.contains(".")) {
      return ofFile(name);
    }
    List<String> rest = arguments.subList(arguments.indexOf(name), arguments.size());
    return direct(rest).or(() -> RUNNERS.contains(name) ? Optional.empty() : ofName(name));
  }

  /** A script's name, such as {@code test:unit}, {@code fmt-check} or {@code :app:lintDebug}. */
  private static Optional<Action> ofName(String name) {
    List<String> parts = parts(name);
    if (isChore(parts)) {
      return Optional.empty();
    }
    Optional<Action> found = Optional.empty();
    for (String part : parts) {
      if (BUILD_WORDS.contains(part) || BUILDS.contains(part)) {
        return Optional.of(Action.BUILD);
      } else if (TEST_WORDS.contains(part) || TESTS.contains(part)) {
        found = Optional.of(Action.TEST);
        if (!part.equals("ci")) {
          break;
        }
      }
    }
    return found;
  }

  /** A file that is named for a check, unlike {@code check_balance.py}. */
  private static Optional<Action> ofFile(String path) {
    String file = SimpleCommand.baseName(path);
    int dot = file.lastIndexOf('.');
    List<String> parts = new ArrayList<>(parts(dot > 0 ? file.substring(0, dot) : file));
    parts.removeAll(Set.of("run", "all"));
    boolean named =
        parts.size() == 1
            ? !path.equals("/bin/test") && !path.equals("/usr/bin/test")
            : !Collections.disjoint(
                    dot > 0 ? parts : parts.subList(0, Math.min(1, parts.size())),
                    Set.of("test", "tests", "spec", "lint"))
                && Collections.disjoint(
                    parts, Set.of("harness", "helper", "helpers", "data", "server", "env"));
    boolean script =
        dot <= 0 || Set.of("sh", "py", "js", "mjs", "ts", "rb").contains(file.substring(dot + 1));
    // A "check.js" is as often a throw-away experiment.
    boolean vague = parts.equals(List.of("check")) && dot > 0 && !file.endsWith(".sh");
    return named && script && !vague ? ofName(String.join("-", parts)) : Optional.empty();
  }

  private static boolean isChore(List<String> parts) {
    return !parts.isEmpty()
        && (parts.contains("watch")
            || CHORES.contains(parts.get(0))
            || (CHORES.contains(parts.get(parts.size() - 1))
                && !Set.of("server", "ui", "dev", "release", "shell")
                    .contains(parts.get(parts.size() - 1))));
  }

  /** The words of a name in lower case, however they are joined. */
  static List<String> parts(String name) {
    List<String> parts = new ArrayList<>();
    int start = 0;
    for (int i = 0; i <= name.length(); i++) {
      boolean gap = i == name.length() || !Character.isLetterOrDigit(name.charAt(i));
      if (gap
          || (i > 0
              && Character.isUpperCase(name.charAt(i))
              && Character.isLowerCase(name.charAt(i - 1)))) {
        if (i > start) {
          parts.add(name.substring(start, i).toLowerCase(Locale.ROOT));
        }
        start = gap ? i + 1 : i;
      }
    }
    return parts;
  }

  private static Set<String> words(String all) {
    return Set.of(all.split(" ", -1));
  }
}
