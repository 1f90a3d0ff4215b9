package dev.wake.internal.curation;

import dev.wake.internal.items.Facets;
import dev.wake.internal.items.Slots;
import dev.wake.item.Item;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads scopes and file lists as paths and globs, against a project's files. */
public record Scopes(Path root) {
  private static final Pattern SEPARATOR = Pattern.compile("[\\s,;]+(?![^{]*})");
  private static final Pattern LOOKS_LIKE_A_PATH =
      Pattern.compile(".*[/*].*|[\\w.-]*\\.[A-Za-z]\\w*");

  /** Such as CI/CD and Node.js. */
  private static final Pattern NAME_OF_A_THING =
      Pattern.compile(
          "[A-Z]+(?:/[A-Z]+)+|(?:Node|Next|Nuxt|Vue|React|Express|Three|Nest)\\.js|(?:ASP)?\\.NET");

  private static final Set<String> EVERYWHERE =
      Set.of(Item.EVERYWHERE, "global", "all", ".", "./", "*", "**", "**/*");

  /** The paths and globs of a scope. None means that it applies everywhere. */
  public List<String> of(String scope) {
    if (EVERYWHERE.contains(scope.toLowerCase(Locale.ROOT)) || scope.length() > 1000) {
      return List.of();
    }
    return isOnePath(scope) || exists(scope)
        ? List.of(clean(scope))
        : SEPARATOR
            .splitAsStream(scope)
            .takeWhile(
                word ->
                    LOOKS_LIKE_A_PATH.matcher(word).matches()
                        && !NAME_OF_A_THING.matcher(word).matches())
            .map(this::clean)
            .toList();
  }

  /** What an item's scope and files name. */
  public List<String> of(Item item) {
    return Stream.concat(of(item.scope()).stream(), item.list("files").stream().map(this::clean))
        .toList();
  }

  public boolean names(Item item, String file) {
    return of(item).stream().anyMatch(pattern -> covers(pattern, file));
  }

  /** The places of the items that name any of some files. */
  BitSet naming(Slots items, List<String> files) {
    return files.isEmpty()
        ? new BitSet()
        : Facets.of(items)
            .naming(
                scope ->
                    !liesElsewhere(scope, files)
                        && of(scope).stream().anyMatch(pattern -> coversAny(pattern, files)),
                file -> coversAny(clean(file), files));
  }

  /** A quick test for most scopes: one path whose folder none of the files is in. */
  private static boolean liesElsewhere(String scope, List<String> files) {
    int wildcard = firstWildcard(scope);
    int folder = scope.lastIndexOf('/', wildcard < 0 ? scope.length() : wildcard);
    for (String file : files) {
      if (file.regionMatches(0, scope, 0, folder)) {
        return false;
      }
    }
    return folder > 0
        && Character.isLetter(scope.charAt(0))
        && scope.indexOf(':') < 0
        && isOnePath(scope);
  }

  private static boolean coversAny(String pattern, List<String> files) {
    for (String file : files) {
      if (covers(pattern, file)) {
        return true;
      }
    }
    return false;
  }

  /** Whether a scope is one path or glob by its spelling alone, which spares a look at the disk. */
  private static boolean isOnePath(String scope) {
    boolean lowerCase = false;
    for (int i = 0; i < scope.length(); i++) {
      char c = scope.charAt(i);
      if (c <= ' ' || c > '~' || c == ',' || c == ';') {
        return false;
      }
      lowerCase |= c >= 'a' && c <= 'z';
    }
    return lowerCase && (scope.indexOf('/') >= 0 || scope.indexOf('*') >= 0);
  }

  /** Whether some file could lie in both scopes. */
  public boolean overlap(String one, String other) {
    List<String> first = of(one);
    List<String> second = of(other);
    return first.isEmpty()
        || second.isEmpty()
        || first.stream().anyMatch(a -> second.stream().anyMatch(b -> meet(a, b)));
  }

  /** A path covers itself and all below it. A glob without a slash matches in any folder. */
  public static boolean covers(String pattern, String file) {
    if (!isGlob(pattern)) {
      return file.equals(pattern)
          || (file.startsWith(pattern) && file.startsWith("/", pattern.length()));
    }
    if (pattern.indexOf('/') >= 0
        && pattern.indexOf('{') < 0
        && !file.regionMatches(0, pattern, 0, firstWildcard(pattern))) {
      return false;
    }
    int open = pattern.indexOf('{');
    int close = pattern.indexOf('}', open + 1);
    if (open >= 0 && close > 0 && pattern.chars().filter(c -> c == '{').count() <= 3) {
      return Stream.of(pattern.substring(open + 1, close).split(",", -1))
          .anyMatch(
              choice ->
                  covers(pattern.substring(0, open) + choice + pattern.substring(close + 1), file));
    }
    return matches(pattern.contains("/") ? pattern : "**/" + pattern, file);
  }

  public static boolean isGlob(String pattern) {
    return firstWildcard(pattern) >= 0;
  }

  private static int firstWildcard(String pattern) {
    for (int i = 0; i < pattern.length(); i++) {
      char c = pattern.charAt(i);
      if (c == '*' || c == '?' || c == '{') {
        return i;
      }
    }
    return -1;
  }

  /** The folder above a glob's first wildcard, or the path itself. */
  public static String fixedPart(String pattern) {
    int wildcard = firstWildcard(pattern);
    return wildcard >= 0
        ? pattern.substring(0, Math.max(0, pattern.lastIndexOf('/', wildcard)))
        : pattern;
  }

  public boolean exists(String path) {
    try {
      return Files.exists(root.resolve(path));
    } catch (InvalidPathException e) {
      return false;
    }
  }

  /**
   * Tracks every place in the file that the glob so far can reach, so that no glob takes
   * exponential time.
   */
  private static boolean matches(String glob, String file) {
    boolean[] reached = new boolean[file.length() + 1];
    reached[0] = true;
    int at = 0;
    while (at < glob.length()) {
      char c = glob.charAt(at);
      int width = glob.startsWith("**/", at) ? 3 : glob.startsWith("**", at) ? 2 : 1;
      boolean[] next = new boolean[reached.length];
      boolean running = false;
      for (int i = 0; i < next.length; i++) {
        boolean afterSlash = i > 0 && file.charAt(i - 1) == '/';
        if (c == '*') {
          running = reached[i] || (running && (width > 1 || !afterSlash));
          next[i] = width == 3 ? reached[i] || (running && afterSlash) : running;
        } else {
          next[i] = i > 0 && reached[i - 1] && (c == '?' ? !afterSlash : file.charAt(i - 1) == c);
        }
      }
      reached = next;
      at += width;
    }
    for (int i = 0; i < file.length(); i++) {
      reached[file.length()] |= reached[i] && file.charAt(i) == '/';
    }
    return reached[file.length()];
  }

  private static boolean meet(String one, String other) {
    String a = fixedPart(one);
    String b = fixedPart(other);
    boolean nested = a.isEmpty() || b.isEmpty() || covers(a, b) || covers(b, a);
    String first = extension(one);
    String second = extension(other);
    return nested && (first.isEmpty() || second.isEmpty() || first.equals(second));
  }

  private static String extension(String pattern) {
    return pattern.matches(".*[^/]\\.\\w+") ? pattern.substring(pattern.lastIndexOf('.')) : "";
  }

  /** Without line numbers, a last slash, or the project's own location. */
  public String clean(String path) {
    String plain =
        path.startsWith("/") && path.startsWith(root + "/")
            ? path.substring(root.toString().length() + 1)
            : path;
    plain = plain.indexOf(':') < 0 ? plain : plain.replaceFirst(":\\d+(?:-\\d+)?$", "");
    plain = plain.startsWith("./") ? plain.substring(2) : plain;
    return plain.endsWith("/") ? plain.substring(0, plain.length() - 1) : plain;
  }
}
