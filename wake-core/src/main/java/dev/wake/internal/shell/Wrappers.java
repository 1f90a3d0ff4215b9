package dev.wake.internal.shell;

import static dev.wake.internal.shell.SimpleCommand.UNKNOWN;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The programs that run other commands. */
final class Wrappers {
  /**
   * What a wrapper runs.
   *
   * @param script shell text; if it is given, {@code words} are its {@code $0}, {@code $1} and so
   *     on
   * @param folder where, from the wrapper's own folder; or empty
   */
  record Inner(Optional<String> script, List<String> words, String folder) {
    static Inner script(String text, List<String> parameters) {
      return new Inner(Optional.of(text), parameters, "");
    }

    static Inner command(List<String> words) {
      return new Inner(Optional.empty(), words, "");
    }
  }

  /**
   * How a wrapper is called. Flags are separated by spaces.
   *
   * @param skipped how many operands of its own come before the command
   * @param script the flags whose value is shell text
   * @param folder the flags whose value is where the command runs
   */
  private record Form(String valued, int skipped, String script, String folder) {}

  static final Set<String> SHELLS = Set.of("sh", "bash", "zsh", "dash", "ksh", "ash", "fish");
  private static final Pattern ASSIGNMENT = Pattern.compile("(?s)\\w+=.*|-");
  private static final String XARGS =
      "-I -J -n -P -d -E -L -s -a -j --max-args --max-procs --delimiter --arg-file --jobs";
  private static final Map<String, Form> FORMS = new HashMap<>();

  static {
    add(
        "nohup builtin setsid chronic unbuffer busybox command cross-env corepack xvfb-run torsocks"
            + " proxychains valgrind",
        new Form("", 0, "", ""));
    add("env", new Form("-u --unset", 0, "-S --split-string", "-C --chdir"));
    add(
        "sudo doas",
        new Form(
            "-u -g -h -p -C -R -T -U -r -t --user --group --host --prompt", 0, "", "-D --chdir"));
    add("su runuser script", new Form("-s -g -u", Integer.MAX_VALUE, "-c --command", ""));
    add("time", new Form("-o -e --format --output -f", 0, "", ""));
    add("strace ltrace", new Form("-o -e -s -p", 0, "", ""));
    add("nice ionice stdbuf", new Form("-n -c -i -o -e --adjustment", 0, "", ""));
    add("exec caffeinate", new Form("-a -t -w", 0, "", ""));
    add("timeout gtimeout", new Form("-s -k --signal --kill-after", 1, "", ""));
    add("taskset chrt chroot", new Form("", 1, "", ""));
    add("flock", new Form("-w -E --timeout", 1, "-c --command", ""));
    add(
        "npx bunx pnpx npm_exec npm_x pnpm_dlx pnpm_exec yarn_dlx yarn_exec bun_x",
        new Form("-p --package -w --workspace --filter", 0, "-c --call", ""));
    add(
        "uvx uv_run pipx_run",
        new Form(
            "--with --from --python -p --extra --group --package --project --env-file --spec",
            0,
            "",
            "--directory"));
    add(
        "poetry_run pipenv_run pdm_run hatch_run rye_run pixi_run bundle_exec conda_run mamba_run"
            + " dotenv doppler_run op_run",
        new Form("-n -e -p --name --env-file", 0, "", ""));
    add("microk8s asdf_exec rbenv_exec pyenv_exec", new Form("", 0, "", ""));
    add("direnv_exec nvm_exec rustup_run aws-vault_exec", new Form("", 1, "", ""));
  }

  private Wrappers() {}

  /** An underscore in a name stands for the space before a sub-command. */
  private static void add(String names, Form form) {
    Stream.of(names.split(" ", -1)).forEach(name -> FORMS.put(name.replace('_', ' '), form));
  }

  /** Whether a program that runs others does work of its own too. */
  static boolean worksToo(String program) {
    return program.equals("find") || program.equals("git");
  }

  static List<Inner> innerOf(SimpleCommand command, Budget budget) {
    String program = command.program();
    List<String> arguments = command.arguments();
    if (SHELLS.contains(program)) {
      return shell(command);
    } else if (program.matches("python[0-9.]*|py")) {
      return module(arguments);
    }
    return switch (program) {
      case "xargs", "parallel" -> xargs(command, budget);
      case "find" -> new Find(arguments).commands(budget).stream().map(Inner::command).toList();
      case "git" -> git(GitCall.of(arguments, "."));
      case "mise" ->
          arguments.contains("--")
                  && command.operands().stream().limit(1).anyMatch(verb -> verb.matches("exec|x"))
              ? List.of(
                  Inner.command(arguments.subList(arguments.indexOf("--") + 1, arguments.size())))
              : List.of();
      case "trap" ->
          arguments.size() > 1 ? List.of(Inner.script(arguments.get(0), List.of())) : List.of();
      case "watch" ->
          List.of(
              Inner.script(
                  String.join(" ", Options.of(arguments, "-n --interval").rest(arguments)),
                  List.of()));
      default -> {
        Form form = FORMS.get(program);
        if (form != null) {
          yield byForm(form, program, arguments);
        }
        List<String> rest =
            Options.of(arguments, "--filter -F -C --dir --prefix -w --directory --project")
                .rest(arguments);
        Form runner = rest.isEmpty() ? null : FORMS.get(program + " " + rest.get(0));
        yield runner == null ? List.of() : byForm(runner, program, rest.subList(1, rest.size()));
      }
    };
  }

  static List<String> filledIn(
      List<String> words, String placeholder, String value, Budget budget) {
    words.forEach(
        word ->
            budget.spend(
                word.contains(placeholder)
                    ? word.length() * (value.length() + 1L) / placeholder.length()
                    : 0));
    return words.stream().map(word -> word.replace(placeholder, value)).toList();
  }

  private static List<Inner> byForm(Form form, String program, List<String> arguments) {
    Options all = Options.of(arguments, form.valued() + " " + form.script() + " " + form.folder());
    Options own = all.leading();
    if (program.equals("command")
        ? own.has("-v -V")
        : program.equals("sudo") && own.has("-l -e -v")) {
      return List.of();
    }
    List<String> words =
        all.rest(arguments).stream()
            .skip(form.skipped())
            .dropWhile(word -> word.equals("--") || ASSIGNMENT.matcher(word).matches())
            .toList();
    boolean onlyScript = words.isEmpty() || words.get(0).startsWith("-");
    Optional<String> script =
        (onlyScript ? all : own)
            .values(form.script()).stream()
                .findFirst()
                .map(text -> onlyScript ? text : text + " " + String.join(" ", words));
    String folder = own.values(form.folder()).stream().findFirst().orElse("");
    return script.isEmpty() && onlyScript
        ? List.of()
        : List.of(new Inner(script, script.isPresent() ? List.of() : words, folder));
  }

  private static List<Inner> shell(SimpleCommand command) {
    List<String> arguments =
        command.arguments().stream()
            .map(word -> word.matches("\\+[a-zA-Z]+") ? "-" + word.substring(1) : word)
            .toList();
    Options all = Options.of(arguments, "-o -O --rcfile --init-file");
    List<String> rest = all.rest(arguments);
    if (all.leading().has("-n")) {
      return List.of();
    } else if (all.leading().has("-c")) {
      return rest.isEmpty()
          ? List.of()
          : List.of(Inner.script(rest.get(0), rest.subList(1, rest.size())));
    }
    boolean readsInput =
        rest.isEmpty()
            || all.leading().has("-s")
            || Set.of("-", "/dev/stdin").contains(rest.get(0));
    return command
        .input()
        .filter(text -> readsInput)
        .map(text -> Inner.script(text, List.of()))
        .stream()
        .toList();
  }

  private static List<Inner> module(List<String> arguments) {
    List<Options.Token> tokens = Options.of(arguments, "-m -c -W -X").leading().tokens();
    for (int i = 0; i + 1 < tokens.size(); i++) {
      if (tokens.get(i).role() == Options.Role.FLAG && tokens.get(i).text().equals("-m")) {
        Options.Token module = tokens.get(i + 1);
        return List.of(
            Inner.command(
                Stream.concat(
                        Stream.of(module.text()), arguments.stream().skip(module.index() + 1L))
                    .toList()));
      }
    }
    return List.of();
  }

  private static List<Inner> xargs(SimpleCommand command, Budget budget) {
    Options all = Options.of(command.arguments(), XARGS);
    List<String> rest = all.rest(command.arguments());
    List<String> words = rest.stream().takeWhile(word -> !word.equals(":::")).toList();
    List<String> items =
        words.size() < rest.size()
            ? rest.subList(words.size() + 1, rest.size())
            : List.of(command.input().orElse(UNKNOWN).strip().split("\\s+", 1000));
    Optional<String> placeholder =
        Stream.concat(all.leading().values("-I -J").stream(), Stream.of("{}"))
            .filter(mark -> !mark.isEmpty() && words.stream().anyMatch(word -> word.contains(mark)))
            .findFirst();
    if (words.isEmpty()) {
      return List.of();
    }
    return placeholder.isEmpty()
        ? List.of(Inner.command(Stream.concat(words.stream(), items.stream()).toList()))
        : items.stream()
            .map(item -> Inner.command(filledIn(words, placeholder.get(), item, budget)))
            .toList();
  }

  private static List<Inner> git(GitCall git) {
    List<String> operands = git.options().operands();
    String first = operands.isEmpty() ? "" : operands.get(0);
    List<String> after =
        git.arguments().stream()
            .skip(git.arguments().indexOf(first) + 1L)
            .dropWhile(word -> word.startsWith("-"))
            .toList();
    if (git.verb().equals("submodule") && first.equals("foreach")) {
      return List.of(new Inner(Optional.of(String.join(" ", after)), List.of(), UNKNOWN));
    } else if (git.verb().equals("bisect") && first.equals("run")) {
      return List.of(Inner.command(after));
    }
    return git.verb().equals("rebase")
        ? git.options().values("-x --exec").stream()
            .map(text -> Inner.script(text, List.of()))
            .toList()
        : List.of();
  }
}
