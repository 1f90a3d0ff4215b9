package dev.wake.hooks.transcript;

import dev.wake.error.WakeException;
import dev.wake.internal.file.TextFile;
import dev.wake.internal.project.Project;
import dev.wake.internal.project.RealPaths;
import dev.wake.internal.project.Variables;
import dev.wake.internal.text.Json;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds transcripts: a project's own in the clients' folders, or whatever is under a path. */
public final class Transcripts {
  private static final int HEAD_BYTES = 64 * 1024;
  private static final Pattern PACKED = Pattern.compile("\\.(?:zstd?|gz|xz|bz2|lz4|br|zip)$");
  private static final Pattern FOLDER =
      Pattern.compile(
          "\"cwd\" ?: ?(\"(?:[^\"\\\\]|\\\\.){1,1000}+\")|(?:<cwd>|Current working directory:"
              + " )([^<\\\\\"]{1,1000})");

  private Transcripts() {}

  /**
   * The transcripts of the sessions that ran in a project or one of its worktrees, oldest first. It
   * reads no more than the start of a file.
   */
  public static List<Path> found(Path root, Map<String, String> environment) {
    return found(root, environment, warning -> {});
  }

  /** The same, with a warning for each rollout that does not show whose it is. */
  public static List<Path> found(
      Path root, Map<String, String> environment, Consumer<String> warn) {
    List<Path> roots =
        Stream.concat(
                Stream.of(root),
                Project.find(root, environment).inEachWorktree().stream().map(Project::root))
            .distinct()
            .toList();
    Path home = Variables.home(environment);
    Path claude =
        Variables.get(environment, "CLAUDE_CONFIG_DIR")
            .map(Path::of)
            .orElse(home.resolve(".claude"));
    Path codex =
        Variables.get(environment, "CODEX_HOME").map(Path::of).orElse(home.resolve(".codex"));
    Path gemini =
        Variables.get(environment, "GEMINI_CLI_HOME").map(Path::of).orElse(home).resolve(".gemini");
    return oldestFirst(
        Stream.of(
                ofClaude(claude, roots),
                Stream.of("sessions", "archived_sessions")
                    .flatMap(name -> walk(codex.resolve(name)))
                    .filter(file -> isOwnRollout(file, roots, warn)),
                ofGemini(gemini, roots))
            .flatMap(files -> files));
  }

  private static boolean isOwnRollout(Path file, List<Path> roots, Consumer<String> warn) {
    Optional<Boolean> own = ranIn(file, roots);
    if (own.isEmpty()) {
      warn.accept(file + " was skipped: its start cannot be read, or names no folder.");
    }
    return own.orElse(false);
  }

  /** A file, or the files below a folder that may be transcripts, oldest first. */
  public static List<Path> under(Path path) {
    return under(path, other -> {});
  }

  /** The same, and hands on each of the folder's other files. */
  public static List<Path> under(Path path, Consumer<Path> others) {
    if (!Files.exists(path)) {
      throw WakeException.badInput(
          "There is no file or folder " + path + ".",
          "Name a transcript or a folder of them, or no path for this project's own.");
    }
    if (!Files.isDirectory(path)) {
      return List.of(path);
    }
    Map<Boolean, List<Path>> files =
        everything(path).sorted().collect(Collectors.partitioningBy(Transcripts::mayBeOne));
    files.getOrDefault(false, List.of()).forEach(others);
    return oldestFirst(files.getOrDefault(true, List.of()).stream());
  }

  /** The folder's name spells the path with hyphens, so shop/api and shop-api share one. */
  private static Stream<Path> ofClaude(Path home, List<Path> roots) {
    List<String> names =
        roots.stream()
            .map(root -> root.toString().replaceAll("[^A-Za-z0-9]", "-"))
            .map(name -> name.substring(0, Math.min(name.length(), 200)))
            .toList();
    return children(home.resolve("projects"))
        .filter(folder -> names.stream().anyMatch(name(folder)::startsWith))
        .flatMap(
            folder ->
                walk(folder)
                    .filter(file -> ranIn(file, roots).orElse(names.contains(name(folder)))));
  }

  /** A folder has the hash of the project's path for a name, or names the path in a file. */
  private static Stream<Path> ofGemini(Path home, List<Path> roots) {
    List<String> hashes = roots.stream().map(Transcripts::sha256).toList();
    return children(home.resolve("tmp"))
        .flatMap(
            folder -> {
              boolean own =
                  hashes.contains(name(folder))
                      || isIn(head(folder.resolve(".project_root")).strip(), roots);
              return walk(folder.resolve("chats"))
                  .filter(file -> own || hashes.stream().anyMatch(head(file, 1024)::contains));
            });
  }

  /** Empty if the start of the file names no folder. */
  private static Optional<Boolean> ranIn(Path file, List<Path> roots) {
    Matcher folder = FOLDER.matcher(head(file, 2048));
    if (!folder.find() && !folder.reset(head(file)).find()) {
      return Optional.empty();
    }
    return Optional.of(
        isIn(
            folder.group(1) == null
                ? folder.group(2)
                : Json.parseOrMissing(folder.group(1)).asText(),
            roots));
  }

  private static boolean isIn(String folder, List<Path> roots) {
    try {
      return Path.of(folder).isAbsolute()
          && roots.stream().anyMatch(RealPaths.of(Path.of(folder))::startsWith);
    } catch (InvalidPathException e) {
      return false;
    }
  }

  private static Stream<Path> walk(Path folder) {
    return everything(folder).filter(Transcripts::mayBeOne);
  }

  /** Links to folders are not followed, but for the first. */
  private static Stream<Path> everything(Path folder) {
    return children(folder)
        .flatMap(
            path ->
                Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS) && Files.isReadable(path)
                    ? everything(path)
                    : Stream.of(path));
  }

  /** Also one that is packed in a way that wake cannot read, so that it gets named. */
  private static boolean mayBeOne(Path file) {
    String name = PACKED.matcher(name(file).toLowerCase(Locale.ROOT)).replaceFirst("");
    return Files.isRegularFile(file)
        && (name.endsWith(".jsonl")
            || name.endsWith(".ndjson")
            || (name.endsWith(".json")
                && (name.startsWith("rollout-")
                    || head(file, 2048).matches("(?s)(?=.*\"sessionId\").*\"messages\".*"))));
  }

  private static Stream<Path> children(Path folder) {
    return Stream.ofNullable(folder.toFile().listFiles()).flatMap(Stream::of).map(File::toPath);
  }

  /** A resumed session repeats lines, which belong to the session that had them first. */
  private static List<Path> oldestFirst(Stream<Path> files) {
    return files
        .map(file -> Map.entry(file.toFile().lastModified(), file))
        .sorted(Map.Entry.<Long, Path>comparingByKey().thenComparing(Map.Entry::getValue))
        .map(Map.Entry::getValue)
        .toList();
  }

  private static String name(Path path) {
    return path.getFileName().toString();
  }

  static String head(Path file) {
    return head(file, HEAD_BYTES);
  }

  private static String head(Path file, int bytes) {
    try (InputStream packed = Files.newInputStream(file);
        InputStream in = Unpacked.of(packed)) {
      return TextFile.read(in.readNBytes(bytes));
    } catch (IOException e) {
      return "";
    }
  }

  private static String sha256(Path root) {
    try {
      return HexFormat.of()
          .formatHex(
              MessageDigest.getInstance("SHA-256")
                  .digest(root.toString().getBytes(StandardCharsets.UTF_8)));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }
}
