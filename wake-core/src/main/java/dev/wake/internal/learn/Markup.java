package dev.wake.internal.learn;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Rewrites the headings, fields, lists and links of reStructuredText and AsciiDoc as Markdown. */
final class Markup {
  private static final Pattern RULER = Pattern.compile("([=\\-~^\"'`#*+:._])\\1{2,}+\\s*");
  private static final Pattern FIELD = Pattern.compile("^\\s*:([\\w -]+):(?:\\s+|$)");
  private static final Pattern NOTICE =
      Pattern.compile("(?i)\\.\\. (?:note|warning|attention|important|caution|admonition)::(.*)");

  private static final Pattern LISTED_CELL = Pattern.compile("\\s++(\\* +)?- +(.*)");

  private Markup() {}

  static String asMarkdown(String fileName, String text) {
    if (fileName.matches(".*\\.(?:rst|rest)(?:\\.txt)?")) {
      return fromRst(text.lines().toList());
    }
    return fileName.matches(".*\\.(?:adoc|asciidoc|asc)")
        ? fromAsciiDoc(text.lines().toList())
        : text;
  }

  private static String fromRst(List<String> lines) {
    StringBuilder out = new StringBuilder();
    List<String> styles = new ArrayList<>();
    boolean literal = false;
    boolean overlined = false;
    boolean table = false;
    for (int i = 0; i < lines.size(); i++) {
      String line = lines.get(i);
      if (literal && (line.isBlank() || Character.isWhitespace(line.charAt(0)))) {
        Matcher cell = LISTED_CELL.matcher(line);
        if (table && cell.matches()) {
          out.append(cell.group(1) == null ? " | " : "\n| ").append(rstText(cell.group(2)));
        }
        continue;
      }
      out.append(table ? "\n\n" : "");
      table = line.startsWith(".. list-table::");
      Matcher notice = NOTICE.matcher(line);
      literal = !notice.matches() && (line.startsWith("..") || line.stripTrailing().endsWith("::"));
      boolean ruler = RULER.matcher(line).matches();
      if (ruler) {
        out.append('\n');
        literal = false;
      } else if (line.startsWith("..")) {
        out.append('\n')
            .append(notice.matches() ? rstText(notice.group(1).strip()) : "")
            .append('\n');
      } else if (!line.isBlank()
          && i + 1 < lines.size()
          && RULER.matcher(lines.get(i + 1)).matches()) {
        String style = lines.get(++i).charAt(0) + (overlined ? "over" : "");
        if (!styles.contains(style)) {
          styles.add(style);
        }
        out.append('\n')
            .append("#".repeat(Math.min(6, styles.indexOf(style) + 1)))
            .append(' ')
            .append(rstText(line.strip()))
            .append("\n\n");
      } else if (!line.matches("\\s*(?:\\+[-=+]+|=[= ]+)\\s*")) {
        // Indented text is a quotation here, where Markdown would take it for code.
        out.append(
                rstText(line).replaceFirst("^\\s{4,}", "   ").replaceFirst("^(\\s*)#\\. ", "$11. "))
            .append(literal ? "\n\n" : "\n");
      }
      overlined = ruler;
    }
    return out.toString();
  }

  private static String rstText(String line) {
    return FIELD
        .matcher(line)
        .replaceFirst("$1: ")
        .replaceAll("(?::[\\w:]{1,20}:)?`([^`<]{1,200}?) ?<([^`<>]{1,500})>`_{0,2}", "[$1]($2)")
        .replaceAll(":(?:doc|ref):`([^`]{1,200})`", "[$1]($1)")
        .replaceAll("`([^`]{1,200})`__?", "$1");
  }

  private static String fromAsciiDoc(List<String> lines) {
    StringBuilder out = new StringBuilder();
    String fence = "";
    for (String line : lines) {
      if (line.matches("(?:-{4,}|\\.{4,}|/{4,})\\s*")
          && (fence.isEmpty() || line.strip().equals(fence))) {
        fence = fence.isEmpty() ? line.strip() : "";
        out.append('\n');
      } else if (fence.isEmpty()
          && !line.matches("//.*|\\[.*]\\s*|\\|?={3,}\\s*|\\w+::\\S*\\[.*")) {
        String text =
            Pattern.compile("^=+(?= )")
                .matcher(line)
                .replaceFirst(marks -> "#".repeat(marks.group().length()));
        out.append(
                FIELD
                    .matcher(text)
                    .replaceFirst("$1: ")
                    .replaceFirst("^([\\w *]{1,30})::(?: |$)", "$1: ")
                    .replaceFirst("^\\*{2,} ", "  * ")
                    .replaceFirst("^\\. ", "1. ")
                    .replaceAll("(?:link|xref):([^\\s\\[]{1,500})\\[([^]]{0,200})]", "[$2]($1)")
                    .replaceAll("<<([^,>]{1,500}),? ?([^>]{0,200})>>", "[$2]($1)"))
            .append('\n');
      }
    }
    return out.toString();
  }
}
