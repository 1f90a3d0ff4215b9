package dev.wake.internal.episode;

import java.util.regex.Pattern;

/** What a path's spelling says. */
public final class FileNames {
  private static final Pattern OF_A_TEST =
      Pattern.compile("^test_|[._-](?:test|spec)s?$|(?<=[a-z])(?:Tests?|Spec|IT)$");
  private static final Pattern TEST_FOLDER = Pattern.compile("(?:^|/)(?:tests?|__tests__|spec)/");

  private FileNames() {}

  public static String name(String path) {
    return path.substring(path.lastIndexOf('/') + 1);
  }

  /** What a file and its test have in common: {@code cart} of {@code test/cart.test.js}. */
  public static String subject(String path) {
    return OF_A_TEST.matcher(withoutExtension(path)).replaceFirst("");
  }

  public static boolean isTest(String path) {
    return OF_A_TEST.matcher(withoutExtension(path)).find() || TEST_FOLDER.matcher(path).find();
  }

  /** Stored paths are relative where they lie in the project. */
  static boolean isInProject(String path) {
    return !path.startsWith("/")
        && !path.startsWith(":", 1)
        && !path.startsWith("~")
        && !path.startsWith("../")
        && !path.equals(".")
        && !path.startsWith(".git/");
  }

  private static String withoutExtension(String path) {
    String name = name(path);
    int dot = name.lastIndexOf('.');
    return dot > 0 ? name.substring(0, dot) : name;
  }
}
