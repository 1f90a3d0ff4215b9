package dev.wake.internal.project;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wake.internal.file.FileTail;
import dev.wake.internal.file.PrivateFiles;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A git working tree, read from git's own files: starting {@code git} would cost more than a hook.
 *
 * @param gitDir this working tree's own git directory
 * @param commonDir the git directory that all working trees of the repository share
 */
public record Checkout(Path top, Path gitDir, Path commonDir) {
  private static final int REFLOG_BYTES = 8192;
  private static final Pattern REFLOG_TIME = Pattern.compile(" (\\d{1,11}) [+-]\\d{4}$");
  private static final String LINK = "gitdir:";
  private static final String BRANCH = "ref: refs/heads/";

  /** The checkout whose top level is this very folder. */
  static Optional<Checkout> at(Path folder) {
    Path dotGit = folder.resolve(".git");
    Optional<Path> gitDir =
        Files.isDirectory(dotGit)
            ? Optional.of(dotGit)
            : content(dotGit)
                .filter(line -> line.startsWith(LINK))
                .map(line -> resolve(folder, line.substring(LINK.length())));
    return gitDir
        .filter(dir -> Files.exists(dir.resolve("HEAD")))
        .map(
            dir ->
                new Checkout(
                    folder,
                    dir,
                    content(dir.resolve("commondir")).map(link -> resolve(dir, link)).orElse(dir)));
  }

  public Optional<String> branch() {
    return content(gitDir.resolve("HEAD"))
        .filter(head -> head.startsWith(BRANCH))
        .map(head -> head.substring(BRANCH.length()))
        .filter(name -> !name.equals(".invalid")); // the placeholder of a reftable repository
  }

  /** The commit that is checked out. */
  public Optional<String> head() {
    Optional<String> ref = branch().map(name -> "refs/heads/" + name);
    Optional<String> commit =
        ref.isEmpty()
            ? content(gitDir.resolve("HEAD"))
            : content(commonDir.resolve(ref.get()))
                .or(
                    () ->
                        content(commonDir.resolve("packed-refs")).stream()
                            .flatMap(String::lines)
                            .filter(line -> line.endsWith(" " + ref.get()))
                            .map(line -> line.substring(0, line.indexOf(' ')))
                            .findFirst());
    return commit.filter(id -> id.matches("[0-9a-f]{40,64}"));
  }

  /** When a commit was last made in it, as far as the end of its reflog tells. */
  public Optional<Instant> lastCommitAt() {
    try {
      Path log = gitDir.resolve("logs/HEAD");
      String tail = Files.isRegularFile(log) ? FileTail.read(log, REFLOG_BYTES).text() : "";
      int action = tail.lastIndexOf("\tcommit");
      Matcher time =
          REFLOG_TIME.matcher(tail).region(Math.max(0, action - 24), Math.max(0, action));
      return time.find()
          ? Optional.of(Instant.ofEpochSecond(Long.parseLong(time.group(1))))
          : Optional.empty();
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  /** The name of a linked worktree. */
  public Optional<String> worktree() {
    return gitDir.equals(commonDir)
        ? Optional.empty()
        : Optional.of(gitDir.getFileName().toString());
  }

  /**
   * The top level of the main checkout, if every worktree can find it: not so with a bare or a
   * separate git directory.
   */
  Optional<Path> mainTop() {
    if (commonDir.endsWith(".git")) {
      return Optional.of(PrivateFiles.parent(commonDir));
    }
    // A submodule's git directory names its checkout.
    return content(commonDir.resolve("config"))
        .map(Pattern.compile("(?m)^\\s*worktree\\s*=\\s*\"?(.+?)\"?$")::matcher)
        .filter(Matcher::find)
        .map(match -> resolve(commonDir, match.group(1)));
  }

  /** The working trees of the repository that can be found, this one too. */
  List<Checkout> siblings() {
    Stream<Path> linked =
        Stream.ofNullable(commonDir.resolve("worktrees").toFile().listFiles())
            .flatMap(Stream::of)
            .map(File::toPath)
            .flatMap(
                dir ->
                    content(dir.resolve("gitdir"))
                        .map(link -> PrivateFiles.parent(resolve(dir, link)))
                        .stream());
    return Stream.of(Stream.of(top), mainTop().stream(), linked)
        .flatMap(tops -> tops)
        .distinct()
        .flatMap(folder -> at(folder).stream())
        .filter(other -> RealPaths.of(other.commonDir).equals(RealPaths.of(commonDir)))
        .toList();
  }

  private static Path resolve(Path base, String link) {
    return RealPaths.of(base.resolve(link.strip()));
  }

  static Optional<String> content(Path file) {
    try {
      return Files.isRegularFile(file)
          ? Optional.of(new String(Files.readAllBytes(file), UTF_8).strip())
          : Optional.empty();
    } catch (IOException e) {
      return Optional.empty();
    }
  }
}
