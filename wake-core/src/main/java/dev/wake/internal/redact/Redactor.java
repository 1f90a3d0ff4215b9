package dev.wake.internal.redact;

import com.google.re2j.Matcher;
import com.google.re2j.Pattern;
import dev.wake.internal.text.Text;
import java.util.BitSet;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Replaces each secret in a text with {@link #MARK}. Masking twice changes nothing more.
 * Thread-safe.
 */
public final class Redactor {
  /** What stands where a secret stood. */
  public static final String MARK = "[REDACTED]";

  /** Knows every kind of secret but the user's own. */
  public static final Redactor BUILT_IN = new Redactor(List::of);

  /** With its brackets, the mark would be a character class in a pattern. */
  public static final String MARK_IN_PATTERN = "REDACTED";

  private static final Shape WILDCARD = new Shape("[\\\\\\[*+?{(|^]");

  /** How far beyond a cut a secret is followed, in characters. */
  private static final int MARGIN = 16 * 1024;

  /** How far before the end of a text a {@code <private>} tag is looked for. */
  private static final int TAG_REACH = 1024 * 1024;

  private static final int MAX_PASSES = 4;

  /** Each search may read to the text's end, so a user's pattern hides all after this many. */
  private static final int MAX_MATCHES = 500;

  private static final int MAX_CLEAN_LENGTH = 1024;

  /** Recent texts without a secret, by their hashes: names recur, and a field is masked twice. */
  private final @Nullable String[] clean = new String[128];

  private final Supplier<List<Pattern>> source;
  private volatile @Nullable List<Pattern> own;

  /** The user's own patterns are asked for once, when they are first needed. */
  public Redactor(Supplier<List<Pattern>> own) {
    this.source = own;
  }

  public String mask(String text) {
    String masked = settled(text);
    // Colours may split a key, which would be whole again when it is shown without them.
    String shown = Text.printable(masked);
    String shownMasked = shown.equals(masked) ? shown : settled(shown);
    return shownMasked.equals(shown) ? masked : shownMasked;
  }

  /** As {@link Text#head}, but masked before it is cut. Only the start of a long text is read. */
  public String head(String text, int limit) {
    String window = text.substring(0, Math.min(text.length(), 4 * limit + MARGIN));
    window = window.length() > 4 * limit ? withoutColours(window) : window;
    int end = Math.min(window.length(), 4 * limit);
    String kept = replace(window, find(window), 0, end, MARK);
    return Text.head(mask(end < window.length() ? Text.wellFormed(kept) + "…" : kept), limit);
  }

  /** As {@link Text#tail}, but masked before it is cut. Only the end of a long text is read. */
  public String tail(String text, int limit) {
    String end = text.substring(Math.max(0, text.length() - TAG_REACH));
    end = end.length() > 2 * limit ? withoutColours(end) : end;
    int start = Math.max(0, end.length() - 2 * limit);
    int from = Math.max(0, start - MARGIN);
    String window = end.substring(from);
    BitSet secret = find(window);
    if (from > 0) {
      BitSet tagged = new BitSet();
      Blocks.findPrivate(end, false, tagged);
      secret.or(tagged.get(from, end.length()));
    }
    String kept = replace(window, secret, start - from, window.length(), MARK);
    return Text.tail(mask(start > 0 ? "…" + Text.wellFormed(kept) : kept), limit);
  }

  /**
   * Masks a rule's own pattern. What has a wildcard in it describes secrets and is none, so {@code
   * password=\S+} stays.
   */
  public String maskPattern(String pattern) {
    BitSet secret = new BitSet();
    Credentials.find(pattern, secret);
    findOwn(pattern, secret);
    for (int start = secret.nextSetBit(0); start >= 0; ) {
      int end = secret.nextClearBit(start);
      if (WILDCARD.occursIn(pattern.substring(start, end))) {
        secret.clear(start, end);
      }
      start = secret.nextSetBit(end);
    }
    ProviderKeys.find(pattern, secret);
    Blocks.findKeys(pattern, secret);
    if (!pattern.contains(Blocks.OPEN + ".") && !pattern.contains(Blocks.OPEN + "[")) {
      Blocks.findPrivate(pattern, true, secret);
    }
    return replace(pattern, secret, 0, pattern.length(), MARK_IN_PATTERN);
  }

  private static String withoutColours(String text) {
    return text.indexOf(0x1b) < 0 ? text : Text.printable(text);
  }

  /** A mark can end a word, and so show a secret that was glued to the one before it. */
  private String settled(String text) {
    String current = text;
    for (int pass = 0; pass < MAX_PASSES; pass++) {
      String next = replace(current, find(current), 0, current.length(), MARK);
      if (next.equals(current)) {
        break;
      }
      current = next;
    }
    return current;
  }

  private BitSet find(String text) {
    BitSet secret = new BitSet();
    int place = text.length() > MAX_CLEAN_LENGTH ? -1 : text.hashCode() & (clean.length - 1);
    if (place >= 0 && text.equals(clean[place])) {
      return secret;
    }
    ProviderKeys.find(text, secret);
    Blocks.findKeys(text, secret);
    Blocks.findPrivate(text, false, secret);
    Credentials.find(text, secret);
    findOwn(text, secret);
    for (int at = text.indexOf(MARK); at >= 0; at = text.indexOf(MARK, at + 1)) {
      secret.set(at, at + MARK.length());
    }
    if (place >= 0 && secret.isEmpty()) {
      clean[place] = text;
    }
    return secret;
  }

  private void findOwn(String text, BitSet secret) {
    List<Pattern> patterns = own;
    if (patterns == null) {
      patterns = source.get();
      own = patterns;
    }
    for (Pattern pattern : patterns) {
      Matcher match = pattern.matcher(text);
      for (int found = 1; found <= MAX_MATCHES && match.find(); found++) {
        secret.set(match.start(), found == MAX_MATCHES ? text.length() : match.end());
      }
    }
  }

  private static String replace(String text, BitSet secret, int from, int to, String mark) {
    if (secret.isEmpty()) {
      return text.substring(from, to);
    }
    StringBuilder out = new StringBuilder();
    int at = from;
    for (int start = secret.nextSetBit(at);
        start >= 0 && start < to;
        start = secret.nextSetBit(at)) {
      out.append(text, at, start).append(mark);
      at = secret.nextClearBit(start);
    }
    return out.append(text, Math.min(at, to), to).toString();
  }
}
