package dev.wake.internal.guard;

import dev.wake.event.ToolCall;
import dev.wake.internal.file.FileTail;
import dev.wake.internal.project.Checkout;
import dev.wake.internal.project.Project;
import dev.wake.internal.search.RequiredText;
import dev.wake.internal.search.UserPattern;
import dev.wake.internal.shell.CommandLine;
import dev.wake.internal.shell.SimpleCommand;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What one tool call would do, worked out once for all the rules. */
final class Deed {
  private static final int MAX_COMPARED_BYTES = 4 * 1024 * 1024;
  private static final int MAX_MATCHES = 500;

  final Ground ground;
  final List<SimpleCommand> commands;
  final List<Touch> touches = new ArrayList<>();

  /** Whether the call was understood to its end. */
  final boolean whole;

  private final List<Map.Entry<SimpleCommand, List<Dialect>>> spelled;
  private final Set<String> programs = new HashSet<>();

  Deed(ToolCall call, Project project, Path home) {
    ground = new Ground(project, home);
    String folder = SimpleCommand.from(project.folder().toString(), call.folder().orElse("."));
    String top = project.checkout().map(Checkout::top).orElse(project.root()).toString();
    CommandLine line =
        CommandLine.follow(
            call.kind() == ToolCall.Kind.SHELL ? call.target() : "",
            Map.of("PWD", folder, "HOME", home.toString(), CommandLine.TOP_LEVEL, top));
    commands = line.commands();
    whole = line.whole();
    spelled = commands.stream().map(command -> Map.entry(command, Dialect.of(command))).toList();
    spelled.forEach(command -> command.getValue().forEach(form -> programs.add(form.program())));
    commands.forEach(command -> touches.addAll(ShellTouches.of(command, line.globs())));
    if (call.kind() == ToolCall.Kind.EDIT) {
      Set<String> removed = Set.copyOf(call.removedFiles());
      Set<String> described =
          call.edits().stream().map(ToolCall.Edit::file).collect(Collectors.toSet());
      call.edits()
          .forEach(
              edit ->
                  touches.add(
                      new Touch(
                          SimpleCommand.from(folder, edit.file()),
                          false,
                          Touch.Kind.WRITE,
                          edit.replaced(),
                          Optional.of(edit.added()))));
      call.files().stream()
          .filter(file -> removed.contains(file) || !described.contains(file))
          .forEach(
              file ->
                  touches.add(
                      new Touch(
                          SimpleCommand.from(folder, file),
                          false,
                          removed.contains(file) ? Touch.Kind.REMOVE : Touch.Kind.WRITE,
                          Optional.empty(),
                          Optional.empty())));
    }
  }

  /**
   * Whether it runs such a command in a scope, or on something in it. No scope means everywhere.
   */
  boolean runs(String pattern, List<String> scope) {
    return !CommandPattern.cannotMatch(pattern, programs)
        && CommandPattern.of(pattern, ground.home.toString()).matches(spelled).stream()
            .anyMatch(
                command ->
                    scope.isEmpty() || placesOf(command).anyMatch(place -> isIn(scope, place)));
  }

  boolean changes(String pattern, List<String> scope) {
    return touches.stream().anyMatch(touch -> ground.covers(pattern, touch) && isIn(scope, touch));
  }

  boolean changesAnythingIn(List<String> scope) {
    return !scope.isEmpty() && touches.stream().anyMatch(touch -> isIn(scope, touch));
  }

  /** Whether it adds a match that the text which it replaces does not have. */
  boolean adds(String regex, List<String> scope) {
    String needed = RequiredText.of(regex);
    if (touches.stream()
        .noneMatch(touch -> touch.added().filter(text -> text.contains(needed)).isPresent())) {
      return false;
    }
    com.google.re2j.Pattern pattern = UserPattern.compile(regex);
    return touches.stream()
        .anyMatch(
            touch -> {
              if (touch.added().isEmpty()
                  || !isIn(scope.isEmpty() ? List.of("**") : scope, touch)
                  || !pattern.matcher(touch.added().get()).find()) {
                return false;
              }
              Map<String, Integer> before = count(pattern, replacedBy(touch));
              return before.isEmpty()
                  || count(pattern, touch.added().get()).entrySet().stream()
                      .anyMatch(match -> match.getValue() > before.getOrDefault(match.getKey(), 0));
            });
  }

  static String replacedBy(Touch touch) {
    return touch.replaced().orElseGet(() -> textOf(new File(touch.path())));
  }

  static String textOf(File file) {
    try {
      return file.isFile() ? FileTail.read(file.toPath(), MAX_COMPARED_BYTES).text() : "";
    } catch (IOException e) {
      return "";
    }
  }

  private static Map<String, Integer> count(com.google.re2j.Pattern pattern, String text) {
    Map<String, Integer> matches = new HashMap<>();
    com.google.re2j.Matcher matcher = pattern.matcher(text);
    for (int left = MAX_MATCHES; left > 0 && matcher.find(); left--) {
      matches.merge(matcher.group().strip(), 1, Integer::sum);
    }
    return matches;
  }

  private boolean isIn(List<String> scope, Touch touch) {
    return scope.isEmpty() || scope.stream().anyMatch(pattern -> ground.covers(pattern, touch));
  }

  /** Where a command runs, and each path that its arguments name, as in {@code -chdir=infra}. */
  private static Stream<Touch> placesOf(SimpleCommand command) {
    return Stream.concat(
            Stream.of("."),
            command.arguments().stream()
                .limit(100)
                .map(word -> word.substring(word.indexOf('=') + 1))
                .filter(word -> !word.startsWith("-")))
        .map(word -> SimpleCommand.from(command.folder(), word))
        .filter(path -> path.startsWith("/"))
        .flatMap(path -> Stream.of(path, path + "/" + SimpleCommand.UNKNOWN))
        .map(path -> new Touch(path, false, Touch.Kind.WRITE, Optional.empty(), Optional.empty()));
  }
}
