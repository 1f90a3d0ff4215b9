package dev.wake.internal.learn;

import dev.wake.internal.file.ForgivingReader;
import dev.wake.internal.file.PrivateFiles;
import dev.wake.internal.file.TextFile;
import dev.wake.internal.project.ProjectPaths;
import dev.wake.internal.redact.Redactor;
import dev.wake.internal.text.Text;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringWriter;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/** Finds and reads a project's documents, and keeps what was wrong with them. */
public final class Documents {
  private static final int MAX_BYTES = 1 << 20;
  private static final Set<String> FOREIGN =
      Set.of(
          "node_modules",
          "vendor",
          "third_party",
          "target",
          "dist",
          "venv",
          "site-packages",
          "_build");
  private static final Set<String> HIDDEN_BUT_OURS =
      Set.of(".cursor", ".claude", ".github", ".adr");

  private final ProjectPaths paths;
  private final Redactor redactor;
  private final List<String> warnings = new ArrayList<>();
  private final List<String> failures = new ArrayList<>();

  public Documents(ProjectPaths paths, Redactor redactor) {
    this.paths = paths;
    this.redactor = redactor;
  }

  /** What was read on a guess, a sentence each. */
  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  /** What could not be read, a sentence each. */
  public List<String> failures() {
    return List.copyOf(failures);
  }

  Path root() {
    return paths.root();
  }

  /** A file's name as items cite it. */
  String source(Path file) {
    return Text.oneLine(redactor.mask(paths.file(file.toString())));
  }

  void warn(Path file, String sentence) {
    warnings.add(source(file) + " " + sentence);
  }

  /**
   * The file itself, or the wanted ones below a folder, by name. No link leads out of the folder.
   */
  List<Path> find(Path start, int depth, Predicate<Path> wanted) {
    Path top = paths.folder().resolve(start).normalize();
    List<Path> found = new ArrayList<>();
    try {
      Path real = top.toRealPath();
      if (!Files.isDirectory(real)) {
        return List.of(top);
      }
      Files.walkFileTree(
          real,
          Set.of(),
          depth,
          new SimpleFileVisitor<>() {
            @Override
            public FileVisitResult preVisitDirectory(Path folder, BasicFileAttributes attributes) {
              String name = name(folder);
              boolean foreign =
                  FOREIGN.contains(name)
                      || (name.startsWith(".") && !HIDDEN_BUT_OURS.contains(name))
                      || Files.exists(folder.resolve(".git"));
              return foreign && !folder.equals(real)
                  ? FileVisitResult.SKIP_SUBTREE
                  : FileVisitResult.CONTINUE;
            }

            @Override
            public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
              if (attributes.isRegularFile() && !name(file).startsWith("._") && wanted.test(file)) {
                found.add(file);
              }
              return FileVisitResult.CONTINUE;
            }

            @Override
            public FileVisitResult visitFileFailed(Path file, IOException cause) {
              warn(file, "cannot be read, and was passed over.");
              return FileVisitResult.CONTINUE;
            }
          });
    } catch (IOException e) {
      throw PrivateFiles.failure("read", top, e);
    }
    found.sort(
        Comparator.comparing(Path::toString, String.CASE_INSENSITIVE_ORDER)
            .thenComparing(Path::toString));
    return found;
  }

  /** A document with its secrets masked. Empty if it cannot be read, which is noted. */
  Optional<Outline> read(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(MAX_BYTES + 1);
      if (bytes.length > MAX_BYTES) {
        return fail(file, "is over the limit of 1 MB.");
      }
      Reader reader = TextFile.reader(new ByteArrayInputStream(bytes));
      StringWriter decoded = new StringWriter();
      reader.transferTo(decoded);
      String text = decoded.toString();
      if (text.indexOf(0) >= 0
          || (ForgivingReader.hasGuessed(reader) && ForgivingReader.looksGarbled(text))) {
        return fail(file, "is not text in the encoding UTF-8, UTF-16 or Windows-1252.");
      }
      if (ForgivingReader.hasGuessed(reader)) {
        warn(file, "is not UTF-8, and was read as Windows-1252.");
      }
      String plain =
          redactor.mask(Text.printable(text).replace("\uFEFF", "").replace('\u00a0', ' '));
      return Optional.of(Outline.of(Markup.asMarkdown(name(file), plain)));
    } catch (IOException e) {
      return fail(file, "cannot be read (" + e.getClass().getSimpleName() + ").");
    } catch (StackOverflowError e) {
      return fail(file, "is nested too deeply.");
    }
  }

  private Optional<Outline> fail(Path file, String sentence) {
    failures.add(source(file) + " " + sentence);
    return Optional.empty();
  }

  /** A file's own name, in lower case. */
  static String name(Path file) {
    return String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
  }
}
