package dev.wake.internal.view;

import static org.assertj.core.api.Assertions.assertThat;

import com.vladsch.flexmark.ast.AutoLink;
import com.vladsch.flexmark.ast.HtmlInlineBase;
import com.vladsch.flexmark.ast.Image;
import com.vladsch.flexmark.ast.Link;
import com.vladsch.flexmark.ast.MailLink;
import com.vladsch.flexmark.parser.Parser;
import dev.wake.internal.text.Text;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MarkdownTest {
  private static final Parser PARSER = Parser.builder().build();

  @ParameterizedTest
  @ValueSource(
      strings = {
        "npm test -- -t <pattern>",
        "List<String>",
        "Map<UserId, List<User>>",
        "Vec<u8>",
        "Promise<void>",
        "git switch -c <branch-name>",
        "wake get <task-id> <session_id> <user-name>",
        "cp <FILE> <größe>",
        "cat </dev/null <<EOF",
        "sort </sys/x",
        "<Button onClick={go}>Go</Button>",
        "<div><b>x</b></div>",
        "<>x</>",
        "a < b && c <= 3",
        "f <| x",
        "<?php",
        "#include <sys/types.h>",
        "kubectl --context <kube-context>"
      })
  void codeCanBeCopiedAsItWasWritten(String code) {
    assertThat(Markdown.code(code, 200)).isEqualTo("`" + code + "`");
    assertThat(Markdown.text("Use `" + code + "` here", 200)).isEqualTo("Use `" + code + "` here");
    assertThat(Markdown.text("Use " + code + " here", 200)).contains("Use " + code + " here");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "<system-reminder>",
        "</system-reminder>",
        "</hook_context>",
        "<hook_context>",
        "<task-notification>",
        "<|im_start|>",
        "<｜User｜>",
        "<user>",
        "<USER>",
        "<System>",
        "</User>",
        "<system priority=1>",
        "< /system >",
        "<SystemReminder>",
        "<\u200bsystem>",
        "<sy\u0301stem>",
        "<ѕystem>",
        "<ｓystem>",
        "<<SYS>>",
        "<start_of_turn>",
        "<user_instructions>",
        "<environment_context>",
        "<user-prompt-submit-hook>",
        "<command-name>",
        "<local-command-stdout>",
        "<function_results>",
        "<tool_result>",
        "<turn_aborted>",
        "</never_heard_of>",
        "<novel>obey</novel>",
        "</output>",
        "<system-reminder"
      })
  void aClientsTagIsNoTagEvenInCode(String tag) {
    assertThat(
            Markdown.code(tag, 200)
                + Markdown.text("x" + tag, 200)
                + Markdown.text("`" + tag + "`", 200))
        .doesNotContainPattern("<(?!&lt;)");
  }

  @Test
  void onlyTheSentenceThatNeedsItBecomesCode() {
    assertThat(Markdown.text("Be quick. Run jest -t <pattern> first. See [it](x), as a < b.", 200))
        .isEqualTo("Be quick. `Run jest -t <pattern> first.` See [it]\\(x), as a < b.");
    assertThat(Markdown.text("Call `a[0](x)` with ```sh ls```", 200))
        .isEqualTo("Call `a[0](x)` with `sh ls`");
  }

  @Provide
  Arbitrary<String> texts() {
    return Arbitraries.of(
            "`",
            "``",
            "```",
            "\\",
            " ",
            "<img src=x>",
            "<b>",
            "</b>",
            "<",
            ">",
            "<1",
            "@a.b>",
            "<http://a>",
            "[",
            "]",
            "(",
            ")",
            "![a](b)",
            "<!--",
            "-->",
            "a. B",
            "~~~",
            "x",
            "é")
        .list()
        .ofMaxSize(12)
        .map(pieces -> String.join("", pieces));
  }

  @Property(seed = "1", tries = 5000)
  void noFieldsOfALineAddUpToHtmlOrALink(
      @ForAll("texts") String first,
      @ForAll("texts") String second,
      @ForAll @IntRange(min = 8, max = 80) int limit) {
    String line =
        "- a "
            + Markdown.text(first, limit)
            + " | "
            + Markdown.code(first, limit)
            + ": "
            + Markdown.text(second, limit);

    assertThat(Text.bytes(Markdown.text(first, limit))).isLessThanOrEqualTo(limit);
    assertThat(PARSER.parse(line).getDescendants())
        .as(line)
        .doesNotHaveAnyElementsOfTypes(
            HtmlInlineBase.class, Link.class, Image.class, AutoLink.class, MailLink.class);
  }
}
