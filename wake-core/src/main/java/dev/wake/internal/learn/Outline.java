package dev.wake.internal.learn;

import com.vladsch.flexmark.ast.BlockQuote;
import com.vladsch.flexmark.ast.Code;
import com.vladsch.flexmark.ast.HardLineBreak;
import com.vladsch.flexmark.ast.Heading;
import com.vladsch.flexmark.ast.HtmlBlock;
import com.vladsch.flexmark.ast.HtmlInline;
import com.vladsch.flexmark.ast.HtmlInlineComment;
import com.vladsch.flexmark.ast.Image;
import com.vladsch.flexmark.ast.Link;
import com.vladsch.flexmark.ast.LinkRef;
import com.vladsch.flexmark.ast.ListBlock;
import com.vladsch.flexmark.ast.ListItem;
import com.vladsch.flexmark.ast.Paragraph;
import com.vladsch.flexmark.ast.SoftLineBreak;
import com.vladsch.flexmark.parser.Parser;
import com.vladsch.flexmark.util.ast.Node;
import dev.wake.internal.text.Text;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A Markdown document as a flat list of its prose. Code blocks, comments, emphasis and wake's own
 * block are gone; code spans and line ends stay.
 *
 * @param frontMatter by key in lower case, with spaces for hyphens; a list is joined by commas
 */
record Outline(Map<String, String> frontMatter, List<Part> parts) {
  private static final Parser PARSER = Parser.builder().build();
  private static final Pattern FRONT_MATTER =
      Pattern.compile(
          "(?s)\\s*+(?:<!--.*?-->\\s*+)?+(?:---|\\+\\+\\+)[ \\t]*\\n"
              + "(.*?\\n"
              + ")??(?:---|\\+\\+\\+|\\.\\.\\.)[ \\t]*(?:\\n"
              + "|$)");
  private static final Pattern KEY = Pattern.compile("([\\w-]+)\\s*[:=](.*)");

  /** A constant, so that a hook can use it without loading the parser. */
  static final String OWN_BLOCK_REGEX =
      "(?is)<!-- ?wake\\b[^>]{0,40}(?:start|begin) ?-->.*?(?:<!-- ?wake\\b[^>]{0,40}end"
          + " ?-->|\\z)";

  private static final Pattern OWN_BLOCK = Pattern.compile(OWN_BLOCK_REGEX);
  private static final Pattern BADGE = Pattern.compile("(?i)/badge/(?:status|adr)[-/]([\\w%]+)");
  private static final Pattern TARGET = Pattern.compile("\\x01[^\\x02]*+\\x02");
  private static final Pattern CITATION =
      Pattern.compile("(?i)(?<=\\b(?:by|of|see|to|in):? )\\x01\\x02[^\\x01]*+");
  private static final Pattern NESTED_KEY = Pattern.compile("\\s+(status|date|created):(.*)");

  /**
   * A heading, a paragraph or a list item's paragraph.
   *
   * @param level a heading's, else 0
   * @param depth how many lists it lies in
   * @param linked its text, with each link's target after the link, between U+0001 and U+0002, and
   *     the same two with nothing between them before it
   */
  record Part(int level, int depth, String linked) {
    boolean isHeading() {
      return level > 0;
    }

    String text() {
      return plain(linked);
    }

    /** A heading in lower case, without its number, emoji and colon. */
    String label() {
      return Text.oneLine(text())
          .toLowerCase(Locale.ROOT)
          .replaceAll("^[^\\p{L}]+|\\{#.*|[^\\p{L}\\d)]{1,20}$", "")
          .strip();
    }
  }

  static String plain(String linked) {
    return TARGET.matcher(linked).replaceAll("").strip();
  }

  /** Plain text in which the title of a linked document is only the word "link". */
  static String withoutCitations(String linked) {
    return plain(CITATION.matcher(linked).replaceAll("link"));
  }

  static Outline of(String markdown) {
    Map<String, String> fields = new LinkedHashMap<>();
    Matcher front = FRONT_MATTER.matcher(markdown);
    String body = markdown;
    if (front.lookingAt() && front.group(1) != null) {
      readFields(front.group(1), fields);
      body =
          fields.isEmpty() && front.group(1).contains("\n\n")
              ? markdown
              : markdown.substring(front.end());
    }
    List<Part> parts = new ArrayList<>();
    collect(PARSER.parse(OWN_BLOCK.matcher(body).replaceAll("")), 0, parts);
    parts.removeIf(part -> part.text().isEmpty());
    return new Outline(fields, parts);
  }

  /** Cursor writes globs without quotes, which no YAML parser takes. */
  private static void readFields(String text, Map<String, String> fields) {
    String key = "";
    for (String line : text.lines().toList()) {
      Matcher field = KEY.matcher(line);
      Matcher nested = NESTED_KEY.matcher(line);
      if (field.matches()) {
        key = field.group(1).toLowerCase(Locale.ROOT).replaceAll("[-_]", " ");
        fields.put(key, unquoted(field.group(2)).replaceFirst("^[>|][-+]?$", ""));
      } else if (key.matches("adr|meta(?:data)?|extra|params") && nested.matches()) {
        fields.putIfAbsent(nested.group(1), unquoted(nested.group(2)));
      } else if (!key.isEmpty() && !line.isBlank() && !line.strip().startsWith("#")) {
        String joint = line.strip().startsWith("- ") ? ", " : " ";
        fields.merge(
            key,
            unquoted(line.strip().replaceFirst("^- ", "")),
            (old, more) -> old.isEmpty() ? more : old + joint + more);
      }
    }
  }

  private static String unquoted(String value) {
    String text = value.strip();
    Matcher quoted = Pattern.compile("([\"'])(.*)\\1(?:\\s+#.*)?").matcher(text);
    return quoted.matches()
        ? quoted.group(2).replace("\\\"", "\"").replace("''", "'")
        : text.replaceFirst("\\s#\\s.*", "");
  }

  private static void collect(Node parent, int depth, List<Part> parts) {
    for (Node node : parent.getChildren()) {
      if (node instanceof Heading heading) {
        parts.add(new Part(heading.getLevel(), 0, inline(node)));
      } else if (node instanceof Paragraph) {
        parts.add(new Part(0, depth, inline(node)));
      } else if (node instanceof HtmlBlock) {
        html(node.getChars().toString(), depth, parts);
      } else if (node instanceof ListBlock
          || node instanceof ListItem
          || node instanceof BlockQuote) {
        collect(node, node instanceof ListItem ? depth + 1 : depth, parts);
      }
    }
  }

  /** Markdown often follows a tag with no blank line between them. */
  private static void html(String html, int depth, List<Part> parts) {
    String text =
        html.replaceAll("(?is)<!--.*?(?:-->|\\z)|<(pre|script|style)\\b.*?(?:</\\1>|\\z)", "")
            .replaceAll("(?i)\\s*<t[dh]\\b[^<>]*>\\s*", " | ")
            .replaceAll("(?i)<h([1-6])\\b[^<>]*>\\s*", "\n# ")
            .replaceAll("(?i):?</dt>\\s*<dd>\\s*", ": ")
            .replaceAll("(?i)</tr>|</dd>|<br ?/?>", "\n")
            .replaceAll("</?[A-Za-z][^<>]*>", "");
    if (!text.equals(html)) {
      collect(PARSER.parse(text.replaceAll("(?m)^[ \\t]+", "")), depth, parts);
    }
  }

  private static String inline(Node parent) {
    StringBuilder out = new StringBuilder();
    for (Node node : parent.getChildren()) {
      if (node instanceof SoftLineBreak || node instanceof HardLineBreak) {
        out.append('\n');
      } else if (node instanceof Code code) {
        out.append('`').append(code.getText()).append('`');
      } else if (node instanceof Link link) {
        out.append("\u0001\u0002")
            .append(inline(link))
            .append('\u0001')
            .append(link.getUrl())
            .append('\u0002');
      } else if (node instanceof LinkRef link) {
        out.append(link.isDefined() ? inline(link) : link.getChars());
      } else if (node instanceof Image image) {
        Matcher badge = BADGE.matcher(image.getUrl());
        out.append(badge.find() ? "Status: " + badge.group(1).replaceAll("%20|_", " ") : "");
      } else if (node instanceof HtmlInline) {
        out.append(
            node.getChars()
                .toString()
                .replaceAll("(?i)</?(?:s|del|strike)>", "~~")
                .replaceAll("(?i)<br ?/?>", " ")
                .replaceAll(
                    "(?i)</?(?:a|b|i|u|em|strong|span|font|img|sup|sub|kbd|mark|code)(?: [^>]*)?>",
                    ""));
      } else if (node.hasChildren()) {
        out.append(inline(node));
      } else if (!(node instanceof HtmlInlineComment)) {
        out.append(node.getChars().unescape());
      }
    }
    return out.toString();
  }
}
