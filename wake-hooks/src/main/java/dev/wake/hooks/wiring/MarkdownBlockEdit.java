package dev.wake.hooks.wiring;

import com.vladsch.flexmark.ast.HtmlBlockBase;
import com.vladsch.flexmark.parser.Parser;
import com.vladsch.flexmark.util.ast.Node;
import java.util.Map;
import java.util.Optional;

/** wake's block in a Markdown file, between two comments. Markers quoted in code do not count. */
public record MarkdownBlockEdit(String file, String marker, String lines) implements FileEdit {

  @Override
  public String add(String text, Map<String, String> empties) {
    String block = comment("start") + "\n" + lines + comment("end");
    String result =
        find(text).map(old -> old.replace(text, block)).orElseGet(() -> Block.append(text, block));
    if (find(result).isEmpty()) {
      throw FileEdit.refusal("it ends inside a code block or a comment");
    }
    return result;
  }

  @Override
  public String remove(String text, Map<String, String> empties) {
    return find(text).map(block -> block.remove(text)).orElse(text);
  }

  private Optional<Block> find(String text) {
    if (!text.contains(comment("start"))) {
      return Optional.empty();
    }
    int start = -1;
    for (Node node : Parser.builder().build().parse(text).getChildren()) {
      String html = node instanceof HtmlBlockBase ? node.getChars().toString().strip() : "";
      int at = html.isEmpty() ? -1 : text.indexOf(html, node.getStartOffset());
      if (html.equals(comment("start")) && start < 0) {
        start = at;
      } else if (html.equals(comment("start"))) {
        break;
      } else if (html.equals(comment("end")) && start >= 0) {
        return Optional.of(new Block(start, at + html.length()));
      }
    }
    if (start >= 0) {
      throw FileEdit.refusal("it has " + comment("start") + " without its end marker");
    }
    return Optional.empty();
  }

  private String comment(String edge) {
    return "<!-- " + marker + ":" + edge + " -->";
  }
}
