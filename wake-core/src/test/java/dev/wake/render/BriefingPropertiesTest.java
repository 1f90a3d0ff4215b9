package dev.wake.render;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.vladsch.flexmark.ast.FencedCodeBlock;
import com.vladsch.flexmark.ast.Heading;
import com.vladsch.flexmark.ast.HtmlBlockBase;
import com.vladsch.flexmark.ast.HtmlInlineBase;
import com.vladsch.flexmark.ast.Image;
import com.vladsch.flexmark.ast.IndentedCodeBlock;
import com.vladsch.flexmark.ast.Link;
import com.vladsch.flexmark.ast.Reference;
import com.vladsch.flexmark.parser.Parser;
import com.vladsch.flexmark.util.ast.Node;
import dev.wake.event.Event;
import dev.wake.fixture.Logs;
import dev.wake.internal.view.Markdown;
import dev.wake.item.Item;
import dev.wake.item.ItemKind;
import dev.wake.status.ProjectStatus;
import dev.wake.status.Reducer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.Provide;

@PropertyDefaults(tries = 80)
class BriefingPropertiesTest {
  static final List<String> HEADINGS =
      List.of(
          "System Check",
          "Since Last Session",
          "Latest Checkpoint",
          "Objective",
          "Constraints",
          "Blocked on Human",
          "Rejected Approaches",
          "Decisions",
          "Active Tasks",
          "Completed Tasks",
          "Recent Activity",
          "Custom Event Types",
          "Custom Events",
          "Knowledge Map",
          "Session Log",
          "How to Log");

  @Provide
  Arbitrary<List<Event>> logs() {
    return Logs.logs(250);
  }

  @Provide
  Arbitrary<Viewpoint> viewpoints() {
    return Combinators.combine(
            Arbitraries.integers().between(Viewpoint.MIN_BUDGET, 12_000),
            Logs.texts().list().ofMaxSize(5))
        .as(
            (budget, problems) ->
                Viewpoint.builder()
                    .budget(budget)
                    .problems(problems)
                    .schemaVersion(2)
                    .addMcpClients("claude", "codex", "gemini")
                    .build());
  }

  @Property(seed = "1")
  void itNeverExceedsItsBudget(
      @ForAll("logs") List<Event> log, @ForAll("viewpoints") Viewpoint viewpoint) {
    String briefing = Briefing.render(Reducer.reduce(log), viewpoint);

    assertThat(briefing.getBytes(UTF_8).length).isLessThanOrEqualTo(viewpoint.budget());
    assertThat(Briefing.of(Reducer.reduce(log), viewpoint).injected().getBytes(UTF_8).length)
        .isLessThanOrEqualTo(viewpoint.budget());
    assertThat(new String(briefing.getBytes(UTF_8), UTF_8)).isEqualTo(briefing);
  }

  @Property(seed = "2")
  void hardConstraintsGoInFirstAndBlockersNext(
      @ForAll("logs") List<Event> log, @ForAll("viewpoints") Viewpoint viewpoint) {
    ProjectStatus status = Reducer.reduce(log);
    String briefing = Briefing.render(status, viewpoint);
    Map<Boolean, List<Item>> shown =
        status.items().stream()
            .filter(Item::isActive)
            .collect(
                Collectors.partitioningBy(item -> briefing.contains("\n- " + Markdown.id(item))));
    ToIntFunction<Item> tier =
        item -> item.isHardConstraint() ? 0 : item.kind() == ItemKind.BLOCKED ? 1 : 2;

    int lastTierShown = shown.get(true).stream().mapToInt(tier).max().orElse(0);
    assertThat(shown.get(false)).allMatch(item -> tier.applyAsInt(item) >= lastTierShown);
    if (shown.get(false).stream().anyMatch(Item::isHardConstraint)) {
      assertThat(briefing.getBytes(UTF_8).length)
          .as("it ran out of room")
          .isGreaterThan(viewpoint.budget() - 800);
    }
    long leftOut =
        shown.get(false).stream().filter(item -> item.kind() == ItemKind.CONSTRAINT).count();
    assertThat(briefing.contains("_" + leftOut + " more: `wake list constraints`._"))
        .isEqualTo(leftOut > 0);
  }

  @Property(seed = "3")
  void storedTextStaysText(
      @ForAll("logs") List<Event> log, @ForAll("viewpoints") Viewpoint viewpoint) {
    ProjectStatus status = Reducer.reduce(log);

    Briefing briefing = Briefing.of(status, viewpoint);
    List<String> headings = headingsOfPlain(briefing.whole());
    assertThat(headings)
        .doesNotHaveDuplicates()
        .filteredOn(title -> !title.equals("Where the Work Stands"))
        .isEqualTo(HEADINGS);
    assertThat(headings).containsSubsequence(headingsOfPlain(briefing.injected()));
    assertThat(headingsOfPlain(Pages.render(status).get("decisions.md")))
        .startsWith("Decisions", "Active", "Superseded")
        .isSubsetOf("Decisions", "Active", "Superseded", "Withdrawn", "Invalidated", "Forgotten")
        .doesNotHaveDuplicates();
    assertThat(headingsOfPlain(Pages.render(status).get("knowledge.md")))
        .startsWith("Knowledge Map", "Active")
        .isSubsetOf(
            "Knowledge Map", "Active", "Superseded", "Withdrawn", "Invalidated", "Forgotten")
        .doesNotHaveDuplicates();
  }

  private static List<String> headingsOfPlain(String markdown) {
    assertThat(markdown)
        .doesNotContainPattern("[\\x00-\\x09\\x0b-\\x1f\\x7f-\\x9f\\u2028\\u202e]|</?system|```");
    List<String> headings = new ArrayList<>();
    for (Node node : Parser.builder().build().parse(markdown).getDescendants()) {
      assertThat(node)
          .isNotInstanceOfAny(
              FencedCodeBlock.class,
              IndentedCodeBlock.class,
              HtmlBlockBase.class,
              HtmlInlineBase.class,
              Image.class,
              Link.class,
              Reference.class);
      if (node instanceof Heading heading) {
        headings.add(heading.getText().toString());
      }
    }
    return headings;
  }
}
