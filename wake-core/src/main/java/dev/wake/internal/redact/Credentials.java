package dev.wake.internal.redact;

import dev.wake.internal.redact.Words.Value;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import org.jspecify.annotations.Nullable;

/** Finds the secrets that only their place gives away: in a URL, a header, a flag or a variable. */
final class Credentials {
  private static final String LINK = "\\\\{0,7}+[\"']?\\]? ?[:=,] {0,8}+\\\\{0,7}+[\"'`]?";
  private static final Shape USER_AND_PASSWORD =
      new Shape(
          "[^\\s:/\"'\\[]{0,200}+:(?![0-9]{1,5}[/?#,])"
              + "([^\\s\"`@]{1,300}+(?:@[^\\s\"'`@/,]{0,100}+(?=@)){0,4}+)@[\\w\\[$%{/]");
  private static final Shape TOKEN_AS_USER = new Shape("([\\w-]{20,200}+):?@");
  private static final Shape GO_ADDRESS = new Shape(":([^\\s:@]{1,100}+)@(?:tcp|unix)\\(");
  private static final Shape AUTHORIZATION =
      new Shape(LINK + "((?i:bearer|basic|token|bot|digest|negotiate|ntlm|api-?key|ssws|key) ++)?");
  private static final Shape COOKIES = new Shape(LINK + "(?=[\\w.-]{1,80}+=)");
  private static final Shape COOKIE = new Shape("(?:; ?)?([\\w.-]{1,80}+)=([^\\s;\"'`\\\\]*+)");
  private static final Shape ATTRIBUTE = new Shape("(?i)path|domain|expires|max-age|samesite");
  private static final Shape BY = new Shape("(?i) (?:with \\w{1,40} )?by (?=\\\\?['\"])");
  private static final Shape GAP = new Shape("=| {1,8}+(?:\\\\\\r?\\n[ \\t]{0,40}+)?+(?!-)");
  private static final Shape PIPED_TO_LOGIN =
      new Shape(
          " (?:-n |['\"]?%s['\"]? )?(?=[^|\\n"
              + "]{1,500}+\\|[^|\\n"
              + "]{0,300}?--(?:password-stdin|with-token))");
  private static final Shape SECRET_BODY =
      new Shape(" secret set [^|;&\\n]{1,200}? (?:--body|-b)[ =]");
  private static final Shape ORACLE = new Shape(":oracle:\\w{1,8}:\\w{1,100}+/([^\\s@]{1,100}+)@");

  /** The flags that take a password. One that ends in {@code +} takes it only without a space. */
  private static final Map<String, List<String>> FLAGS =
      Map.ofEntries(
          Map.entry("mysql", List.of("-p+")),
          Map.entry("mysqldump", List.of("-p+")),
          Map.entry("mysqladmin", List.of("-p+")),
          Map.entry("mariadb", List.of("-p+")),
          Map.entry("mariadb-dump", List.of("-p+")),
          Map.entry("7z", List.of("-p+")),
          Map.entry("unrar", List.of("-p+")),
          Map.entry("zip", List.of("-P")),
          Map.entry("unzip", List.of("-P")),
          Map.entry("sqlcmd", List.of("-P")),
          Map.entry("mosquitto_pub", List.of("-P")),
          Map.entry("mosquitto_sub", List.of("-P")),
          Map.entry("sshpass", List.of("-p")),
          Map.entry("login", List.of("-p")),
          Map.entry("mongo", List.of("-p")),
          Map.entry("mongosh", List.of("-p")),
          Map.entry("mongodump", List.of("-p")),
          Map.entry("mongorestore", List.of("-p")),
          Map.entry("redis-cli", List.of("-a")),
          Map.entry("ldapsearch", List.of("-w")),
          Map.entry("ssh-keygen", List.of("-N", "-P")),
          Map.entry("curl", List.of("-u", "-U", "-su", "--user", "--proxy-user", "-b")));

  private final String text;
  private final BitSet secret;

  /** Those of the program that was last named in this command. */
  private List<String> flags = List.of();

  private boolean inQuotes;

  private Credentials(String text, BitSet secret) {
    this.text = text;
    this.secret = secret;
  }

  static void find(String text, BitSet secret) {
    new Credentials(text, secret).scan();
  }

  private void scan() {
    int at = 0;
    while (at < text.length()) {
      int end = at;
      while (Words.isInName(Words.charAt(text, end))) {
        end++;
      }
      if (end == at) {
        punctuation(at++);
      } else {
        at = Math.max(end, word(at, end));
      }
    }
  }

  private void punctuation(int at) {
    char c = text.charAt(at);
    if (c == '"' || c == '\'') {
      inQuotes = !inQuotes;
    } else if (c == '\n'
        ? Words.charAt(text, at - 1) != '\\'
        : !inQuotes && ";|&".indexOf(c) >= 0) {
      flags = List.of();
    } else if (text.startsWith("://", at) || text.startsWith(":\\/\\/", at)) {
      url(text.indexOf('/', text.indexOf('/', at) + 1) + 1);
    } else if (c == ':' && Words.isInName(Words.charAt(text, at - 1)) && hasAtSign(at)) {
      mark(GO_ADDRESS.at(text, at));
    }
  }

  private boolean hasAtSign(int from) {
    int at = from;
    while (at < from + 102 && Words.charAt(text, at) > ' ' && text.charAt(at) != '@') {
      at++;
    }
    return Words.charAt(text, at) == '@';
  }

  private void url(int authority) {
    mark(USER_AND_PASSWORD.at(text, authority));
    Matcher token = TOKEN_AS_USER.at(text, authority);
    if (token != null && Values.isOpaque(token.group(1), 20)) {
      mark(token);
    }
  }

  /** Returns where to go on from. */
  private int word(int start, int end) {
    boolean escaped =
        Words.charAt(text, start - 1) == '\\' && "nrt".indexOf(text.charAt(start)) >= 0;
    String word = text.substring(escaped ? start + 1 : start, end);
    if (FLAGS.containsKey(word)) {
      flags = FLAGS.getOrDefault(word, flags);
      inQuotes = false;
      return end;
    }
    for (String flag : flags) {
      String name = flag.replace("+", "");
      if (word.equals(name) || (name.length() == 2 && word.startsWith(name))) {
        return flag(flag, end - word.length() + name.length());
      }
    }
    return switch (word.toLowerCase(Locale.ROOT)) {
      case "authorization", "proxy-authorization", "http_authorization" -> authorization(end);
      case "cookie", "set-cookie" -> cookies(COOKIES.at(text, end));
      case "--cookie" -> cookiesAfter(GAP.at(text, end));
      case "bearer" -> Words.charAt(text, end) == ' ' ? opaque(end + 1, 12) : end;
      case "echo", "printf" -> literal(PIPED_TO_LOGIN.at(text, end));
      case "gh" -> literal(SECRET_BODY.at(text, end));
      case "jdbc" -> {
        mark(ORACLE.at(text, end));
        yield end;
      }
      case "identified" -> literal(BY.at(text, end));
      case "-pass", "-passin", "-passout" ->
          text.startsWith(" pass:", end) ? literal(end + 6) : end;
      default -> Assignments.find(text, word, end, secret);
    };
  }

  private int flag(String flag, int end) {
    Matcher gap = GAP.at(text, end);
    if (flag.equals("-b")) {
      return cookiesAfter(gap);
    }
    if (gap != null && flag.endsWith("+")) {
      return end;
    }
    boolean curl = flags.contains("--user");
    Value value = Words.valueAt(text, gap == null ? end : gap.end());
    int password = curl ? value.text().indexOf(':') + 1 : 0;
    if ((!curl || password > 0) && !Values.standsIn(value.text().substring(password))) {
      secret.set(value.start() + password, value.end());
    }
    // What follows is the command that sshpass runs, whose -p is a port.
    flags = flag.equals("-p") ? List.of() : flags;
    return past(value);
  }

  private int authorization(int end) {
    Matcher header = AUTHORIZATION.at(text, end);
    if (header == null) {
      return end;
    }
    Value value = Words.valueAt(text, header.end());
    boolean secretive =
        header.group(1) == null
            ? Values.isOpaque(value.text(), 8) && !Values.isExpression(value.text())
            : !value.quoted()
                && !Values.isVocabulary(value.text())
                && !(Values.isIdentifier(value.text())
                    && value.text().length() < 16
                    && Values.speaksOfSecrets(value.text()));
    if (secretive && !Values.standsIn(value.text())) {
      value.mark(secret);
      return value.end();
    }
    return value.text().length() < 500 ? end : value.end();
  }

  private int cookiesAfter(@Nullable Matcher gap) {
    return gap == null
        ? 0
        : cookies(gap.end() + ("\"'".indexOf(Words.charAt(text, gap.end())) >= 0 ? 1 : 0));
  }

  private int cookies(@Nullable Matcher header) {
    return header == null ? 0 : cookies(header.end());
  }

  private int cookies(int from) {
    int at = from;
    for (Matcher pair = COOKIE.at(text, at); pair != null; pair = COOKIE.at(text, at)) {
      if (!ATTRIBUTE.fits(pair.group(1)) && !Values.standsIn(pair.group(2))) {
        secret.set(pair.start(2), pair.end());
      }
      at = pair.end();
    }
    return at;
  }

  private int opaque(int at, int shortest) {
    Value value = Words.valueAt(text, at);
    if (Values.isOpaque(value.text(), shortest) && !Values.standsIn(value.text())) {
      value.mark(secret);
      return value.end();
    }
    return value.text().length() < 500 ? at : value.end();
  }

  private int literal(@Nullable Matcher lead) {
    return lead == null ? 0 : literal(lead.end());
  }

  private int literal(int at) {
    Value value = Words.valueAt(text, at);
    if (!Values.standsIn(value.text())) {
      value.mark(secret);
    }
    return past(value);
  }

  private void mark(@Nullable Matcher match) {
    if (match != null && !Values.standsIn(match.group(1))) {
      secret.set(match.start(1), match.end(1));
    }
  }

  private static int past(Value value) {
    return value.end() + (value.quoted() ? 1 : 0);
  }
}
