package dev.wake.internal.guard;

import static dev.wake.internal.shell.SimpleCommand.UNKNOWN;

import dev.wake.internal.guard.Touch.Kind;
import dev.wake.internal.patch.Patch;
import dev.wake.internal.shell.Find;
import dev.wake.internal.shell.GitCall;
import dev.wake.internal.shell.Options;
import dev.wake.internal.shell.SimpleCommand;
import dev.wake.internal.text.Text;
import java.io.File;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * The paths that a command writes, moves or removes: by its redirections, and by what well-known
 * programs do.
 */
final class ShellTouches {
  private static final Pattern SUBSTITUTION =
      Pattern.compile("s([/|#@,])(.{0,2000}?)(?<!\\\\)\\1(.{0,2000}?)(?<!\\\\)\\1");

  private static final Pattern INSERTION = Pattern.compile("(?:[0-9$,]++|/[^/]*+/) ?[aic]");

  private final SimpleCommand command;
  private final Set<String> globs;
  private final List<Touch> touches = new ArrayList<>();
  private String folder;

  private ShellTouches(SimpleCommand command, Set<String> globs) {
    this.command = command;
    this.globs = globs;
    this.folder = command.folder();
  }

  static List<Touch> of(SimpleCommand command, Set<String> globs) {
    ShellTouches found = new ShellTouches(command, globs);
    command
        .outputs()
        .forEach(output -> found.write(output.file(), output.appends(), output.text()));
    if (!command.wrapper()) {
      found.byProgram();
    }
    return found.touches;
  }

  private Options options(String valued) {
    return Options.of(command.arguments(), valued);
  }

  private void byProgram() {
    switch (command.program()) {
      case "rm" ->
          add(
              options("").operands(),
              options("").has("-r -R --recursive") ? Kind.REMOVE_TREE : Kind.REMOVE);
      case "rimraf", "trash", "trash-put" -> add(options("").operands(), Kind.REMOVE_TREE);
      case "unlink", "rmdir", "shred" -> add(options("-n -s").operands(), Kind.REMOVE);
      case "find" ->
          add(
              new Find(command.arguments()).deletes()
                  ? new Find(command.arguments()).found()
                  : List.of(),
              Kind.REMOVE_TREE);
      case "mv" -> copy(options("-t -S --target-directory --suffix"), true);
      case "cp", "ln" -> copy(options("-t -S --target-directory --suffix"), false);
      case "install" -> {
        Options options = options("-t -S -m -o -g --target-directory --mode");
        if (options.has("-d")) {
          add(options.operands(), Kind.WRITE);
        } else {
          copy(options, false);
        }
      }
      case "scp" -> copy(options("-i -o -P -F -J -l -c"), false);
      case "rsync" ->
          rsync(options("-e -f --rsh --exclude --include --filter --exclude-from --files-from"));
      case "tee", "sponge" ->
          options("")
              .operands()
              .forEach(file -> write(file, options("").has("-a --append"), command.input()));
      case "touch", "truncate", "mkdir", "fallocate" ->
          add(
              options(
                      "-s -r -d -t -m -l --size --reference --date --mode"
                          .replace(command.program().equals("touch") ? " -m " : " -d ", " "))
                  .operands(),
              Kind.WRITE);
      case "vi", "vim", "nvim", "nano", "ed", "ex", "emacs", "dos2unix", "unix2dos" ->
          add(options("-c -u").operands(), Kind.WRITE);
      case "gzip", "gunzip", "bzip2", "bunzip2", "xz", "unxz" ->
          add(
              options("").has("-c -k -l -t --stdout --keep --list --test")
                  ? List.of()
                  : options("").operands(),
              Kind.REMOVE);
      case "dd" ->
          add(
              command.arguments().stream()
                  .filter(word -> word.startsWith("of="))
                  .map(word -> word.substring(3))
                  .toList(),
              Kind.WRITE);
      case "sed", "gsed", "perl", "ruby", "yq", "awk", "gawk" -> inPlace();
      case "sort", "curl", "gcc", "cc", "clang", "pandoc" ->
          add(options("-o --output -d -H -X -u -A").values("-o --output"), Kind.WRITE);
      case "pg_dump" -> add(options("-f --file").values("-f --file"), Kind.WRITE);
      case "wget" -> {
        Options options = options("-O -o -P --output-document --directory-prefix");
        add(options.values("-O -o --output-document"), Kind.WRITE);
        into(options.values("-P --directory-prefix"));
      }
      case "unzip" -> into(options("-d").has("-l -t -p") ? List.of() : options("-d").values("-d"));
      case "zip" -> add(options("-x").operands().stream().limit(1).toList(), Kind.WRITE);
      case "tar" -> tar();
      case "patch" -> patch(options("-p -i -d -o --input --directory --output"));
      case "apply_patch", "applypatch" ->
          patched(command.operands().stream().findFirst().or(command::input));
      case "prettier", "eslint", "gofmt", "goimports", "shfmt", "biome", "stylelint" ->
          into(
              options("").has("--write -w --fix")
                  ? options("-c --config --ignore-path").operands()
                  : List.of());
      case "black", "isort", "rustfmt" ->
          into(options("").has("--check --diff") ? List.of() : options("-l --config").operands());
      case "git" -> git(GitCall.of(command.arguments(), folder));
      default -> {}
    }
  }

  private void git(GitCall git) {
    folder = git.folder();
    Options options = git.options();
    if (options.has("-n --dry-run --cached --check --stat")) {
      return;
    }
    switch (git.verb()) {
      case "rm" -> add(options.operands(), options.has("-r") ? Kind.MOVE_TREE : Kind.REMOVE);
      case "mv" -> copy(options, true);
      case "apply", "am" -> patched(command.input());
      case "clone" -> into(options.operands().stream().skip(1).toList());
      case "clean" -> into(options.operands());
      case "restore" ->
          into(
              options.has("-S --staged") && !options.has("-W --worktree")
                  ? List.of()
                  : options.operands());
      case "checkout" -> into(GitPack.checkedOutPaths(git));
      default -> {}
    }
  }

  private void inPlace() {
    String program = command.program();
    boolean awk = program.endsWith("awk");
    boolean sed = program.endsWith("sed");
    // What is glued to -i is a suffix for the backup, and BSD's sed takes an empty one apart.
    List<String> arguments =
        command.arguments().stream()
            .filter(word -> !word.isEmpty())
            .map(
                word ->
                    awk
                        ? word
                        : word.replaceFirst(
                            "(?s)^(-[a-df-hj-zA-DF-HJ-LN-Z0-9]*i|-[a-zA-Z]*Ei).+", "$1"))
            .toList();
    Options options =
        Options.of(
            arguments,
            awk
                ? "-i -f -v -F"
                : sed ? "-e -f --expression --file" : program.equals("yq") ? "" : "-e -E -M -I");
    if (awk ? !options.values("-i").contains("inplace") : !options.has("-i --in-place --inplace")) {
      return;
    }
    List<String> given = options.values("-e --expression -f --file" + (sed ? "" : " -E"));
    List<String> operands = options.operands();
    String script =
        Text.head(
            String.join(
                "\n", given.isEmpty() ? operands.subList(0, Math.min(1, operands.size())) : given),
            4_000);
    Matcher insertion = INSERTION.matcher(script);
    boolean inserts = sed && insertion.lookingAt();
    List<MatchResult> edits = inserts ? List.of() : SUBSTITUTION.matcher(script).results().toList();
    IntFunction<String> side =
        group ->
            edits.stream()
                .map(edit -> edit.group(group).replace("\\", ""))
                .collect(Collectors.joining("\n"));
    Optional<String> added =
        inserts
            ? Optional.of(script.substring(insertion.end()))
            : Optional.of(side.apply(3)).filter(text -> !edits.isEmpty());
    operands.stream()
        .skip(given.isEmpty() ? 1 : 0)
        .forEach(file -> add(file, Kind.WRITE, Optional.of(side.apply(2)), added));
  }

  private void rsync(Options options) {
    if (!options.has("-n --dry-run --list-only")) {
      // Its -t keeps times.
      copy(
          new Options(
              options.tokens().stream()
                  .filter(token -> token.role() == Options.Role.OPERAND)
                  .toList()),
          options.has("--remove-source-files"));
    }
  }

  private void copy(Options options, boolean moves) {
    List<String> sources = new ArrayList<>(options.operands());
    List<String> named = options.values("-t --target-directory");
    if (sources.size() + named.size() < 2) {
      return;
    }
    String target = named.isEmpty() ? sources.remove(sources.size() - 1) : named.get(0);
    if (target.matches("[^/]*:.*") && command.program().matches("scp|rsync")) {
      return;
    }
    File existing = new File(SimpleCommand.from(folder, target));
    boolean isFolder =
        !options.has("-T --no-target-directory")
            && (!named.isEmpty()
                || sources.size() > 1
                || target.endsWith("/")
                || existing.isDirectory()
                || globs.contains(sources.get(0)));
    for (String source : sources) {
      if (moves) {
        add(List.of(source), Kind.MOVE_TREE);
      }
      boolean contentsOnly = source.endsWith("/") && command.program().equals("rsync");
      String copy =
          isFolder && !contentsOnly ? target + "/" + SimpleCommand.baseName(source) : target;
      into(List.of(copy));
    }
  }

  private void tar() {
    List<String> arguments = new ArrayList<>(command.arguments());
    if (!arguments.isEmpty() && !arguments.get(0).startsWith("-")) {
      arguments.set(0, "-" + arguments.get(0));
    }
    Options options = Options.of(arguments, "-f -C --file --directory --exclude");
    if (options.has("-x --extract") && !options.has("-O --to-stdout")) {
      options
          .values("-C --directory")
          .forEach(target -> folder = SimpleCommand.from(folder, target));
      into(options.operands().isEmpty() ? List.of(".") : options.operands());
    } else if (options.has("-c -r -u --create")) {
      add(options.values("-f --file"), Kind.WRITE);
    }
  }

  private void patch(Options options) {
    if (options.has("--dry-run")) {
      return;
    }
    options.values("-d --directory").forEach(target -> folder = SimpleCommand.from(folder, target));
    List<String> named =
        options.has("-o --output")
            ? options.values("-o --output")
            : options.operands().stream().limit(1).toList();
    add(named, Kind.WRITE);
    patched(command.input().filter(text -> named.isEmpty()));
  }

  private void patched(Optional<String> patch) {
    patch
        .map(Patch::parse)
        .orElse(List.of())
        .forEach(
            change ->
                add(
                    change.path(),
                    change.removed() ? Kind.REMOVE : Kind.WRITE,
                    change.removedText(),
                    Optional.of(change.addedText())));
  }

  /** Each path is written, or if it is a folder, something in it is. */
  private void into(List<String> paths) {
    add(paths, Kind.WRITE);
    add(
        paths.stream()
            .filter(path -> !new File(SimpleCommand.from(folder, path)).isFile())
            .map(path -> path + "/" + UNKNOWN)
            .toList(),
        Kind.WRITE);
  }

  private void write(String file, boolean appends, Optional<String> text) {
    add(file, Kind.WRITE, appends ? Optional.of("") : Optional.empty(), text);
  }

  private void add(List<String> paths, Kind kind) {
    paths.forEach(path -> add(path, kind, Optional.empty(), Optional.empty()));
  }

  private void add(String path, Kind kind, Optional<String> replaced, Optional<String> added) {
    String whole = SimpleCommand.from(folder, path);
    if (!path.isEmpty() && !path.equals("-") && whole.startsWith("/")) {
      touches.add(
          new Touch(
              whole,
              globs.contains(path) || (command.program().equals("git") && path.contains("*")),
              kind,
              replaced,
              added));
    }
  }
}
