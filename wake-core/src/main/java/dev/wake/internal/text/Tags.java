package dev.wake.internal.text;

import java.text.Normalizer;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Keeps stored text from passing for a client's own tags. A model reads raw text, where neither
 * backticks nor a backslash would help, so its bracket becomes an entity. Placeholders, type
 * arguments, redirections and markup stay as they were written.
 */
public final class Tags {
  private static final Pattern TAG =
      Pattern.compile(
          "<([\\s\\p{Cf}\\p{M}]{0,20}+/[\\s\\p{Cf}\\p{M}]{0,20}+)?([\\p{L}\\p{Cf}\\p{M}|｜][\\p{L}\\p{N}\\p{Cf}\\p{M}_:.|｜-]{0,80}+)(\\s{0,20}+>)?");
  private static final Pattern TYPE = Pattern.compile("[A-Z](?:[a-z][A-Za-z0-9.]*+)?");
  private static final Pattern COMPONENT = Pattern.compile("[A-Z][a-z][A-Za-z0-9.]*+");
  private static final Pattern LOOK_ALIKE =
      Pattern.compile("[\\p{IsCyrillic}\\p{IsGreek}].*[a-z]|[a-z].*[\\p{IsCyrillic}\\p{IsGreek}]");

  /** Speakers and wrappers, without the marks between their words. */
  private static final Pattern RESERVED =
      Pattern.compile(
          "sys|user|human|assistant|developer|tool|tools|think|thinking|invoke|parameter|skill|skills"
              + "|permissions|important|policy|env|bos|eos|system|hookcontext"
              + "|.*(?:reminder|notification|instructions?|caveat)|antml.*|(?:start|end)of(?:turn|text)|im(?:start|end|sep)");

  /** Names of several words, as clients form them. */
  private static final Pattern RESERVED_WORDS =
      Pattern.compile(
          "(?:system|hook|ide|turn|subagent|teammate|assistant|human|developer|local-command)-(?!(?:id|name|path|file|dir)$).+"
              + "|(?:user|tool|function|command|bash|task|session|agent|persisted)-(?:.*-)?"
              + "(?:prompt|query|message|input|output|stdout|stderr|calls?|results?|response|use|error|args|action|command)"
              + "|command-name|.*-(?:hook|mode|skills|snapshot)|(?!(?:kube|build|docker)-).*-context");

  private static final Set<String> HTML =
      Set.of(
          ("a abbr article aside b blockquote body button code dd details dialog div dl dt em"
               + " footer form g h1 h2 h3 h4 h5 h6 head header html i iframe kbd label li main nav"
               + " ol option p pre script section select small span strong style sub sup svg table"
               + " tbody td template textarea th thead title tr ul video")
              .split(" ", -1));

  private Tags() {}

  public static String defuse(String text) {
    if (text.indexOf('<') < 0) {
      return text;
    }
    // Any client may have wrapped this text in a tag that wake has never heard of.
    Set<String> closed = new HashSet<>();
    Matcher tag = TAG.matcher(text);
    while (tag.find()) {
      String name = tag.group(2);
      if (closes(tag) && !HTML.contains(name) && !COMPONENT.matcher(name).matches()) {
        closed.add(name);
      }
    }
    StringBuilder safe = new StringBuilder(text.length());
    int from = 0;
    tag.reset();
    while (tag.find()) {
      String name = tag.group(2);
      boolean typeArgument =
          tag.group(1) == null
              && tag.start() > 0
              && Character.isLetterOrDigit(text.charAt(tag.start() - 1))
              && TYPE.matcher(name).matches()
              && !name.startsWith("System");
      boolean path = name.equals("sys") && text.startsWith("/", tag.end(2));
      if (!typeArgument && !path && (closed.contains(name) || isReserved(name))) {
        safe.append(text, from, tag.start()).append("&lt;");
        from = tag.start() + 1;
      }
    }
    return safe.append(text, from, text.length()).toString();
  }

  private static boolean closes(Matcher tag) {
    return tag.group(1) != null && tag.group(3) != null;
  }

  private static boolean isReserved(String written) {
    String name =
        Normalizer.normalize(written, Normalizer.Form.NFKD)
            .replaceAll("[\\p{Cf}\\p{M}]", "")
            .toLowerCase(Locale.ROOT)
            .replaceAll("[_:]", "-");
    return (name.startsWith("|") && name.length() > 1)
        || LOOK_ALIKE.matcher(name).find()
        || RESERVED.matcher(name.replace("-", "")).matches()
        || RESERVED_WORDS.matcher(name).matches();
  }
}
