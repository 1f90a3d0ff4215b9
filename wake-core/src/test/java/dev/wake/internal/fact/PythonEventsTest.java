package dev.wake.internal.fact;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.wake.event.Event;
import dev.wake.fixture.Events;
import dev.wake.internal.curation.Scopes;
import dev.wake.internal.text.Json;
import dev.wake.item.EntryKind;
import dev.wake.item.Item;
import dev.wake.item.ItemStatus;
import dev.wake.status.Activity;
import dev.wake.status.Reducer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the Python tool's events fold to, with the oddities of its real files. */
class PythonEventsTest {
  private final List<Event> log = new ArrayList<>();

  /** Single quotes stand for double ones. */
  private void wrote(String type, String payload) {
    wrote(type, payload, "'agent_id':'claude-code','task_id':'default'");
  }

  private void wrote(String type, String payload, String beside) {
    String line =
        "{'event_id':'%s','timestamp':'2026-02-01T10:00:00.000001Z','type':'%s',%s,'payload':%s}"
            .formatted(Events.id(100 + log.size()), type, beside, payload);
    log.add(EventJson.read(Json.parse(line.replace('\'', '"'))).orElseThrow());
  }

  private List<Item> items() {
    return Reducer.reduce(log).items();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "human_needed|{'block_id':'BLK-007','question':'Q','context':'C'}|BLK-007",
        "stuck|{'question':'Q'}|BLK-001",
        "state_saved|{'summary':'Q','next_steps':['a','b']}|cp-001",
        "state_saved|{'summary':'Q','key_files':['a.py']}|cp-001",
        "checkpoint_saved|{'summary':'Q'}|cp-001",
        "custom_logged|{'summary':'Q'}|x-001",
        "user_event|{'event_type':'deploy','summary':'Q'}|x-001",
        "deploy|{'summary':'Q','details':{'to':'prod'}}|x-001",
        "kind_added|{'name':'Q','when_to_log':'W'}|Q",
        "type_registered|{'type_name':'Q','description':'D'}|Q"
      })
  void aTypeWithAnUnknownNameIsKnownByItsFields(String type, String payload, String id) {
    wrote(type, payload);

    assertThat(items()).extracting(Item::id, Item::text).containsExactly(tuple(id, "Q"));
  }

  @Test
  void theirOtherFieldsAreKeptToo() {
    wrote("deploy", "{'summary':'Went out','details':{'to':'prod'}}");
    wrote("state_saved", "{'summary':'Half way','next_steps':['a','b'],'files':'x.py,y.py'}");
    wrote("stuck", "{'id':'BLK-004','question':'Which tax?'}");
    wrote("human_annotation", "{'text':'Avalara','author':'human','resolves_block':'BLK-004'}");

    assertThat(items().get(0).details())
        .containsEntry("type", "deploy")
        .containsEntry("details", "{\"to\":\"prod\"}");
    assertThat(items().get(1).detail("next_steps")).contains("a; b");
    assertThat(items().get(1).list("files")).containsExactly("x.py", "y.py");
    assertThat(items().get(2).status()).isEqualTo(ItemStatus.RESOLVED);
  }

  @Test
  void whatHasNoSuchFieldsIsOnlyCounted() {
    wrote("session_closed", "{'summary':'Bye','details':'x'}");
    wrote("weather", "{'sky':'blue'}");

    assertThat(items()).isEmpty();
    assertThat(Reducer.reduce(log).unknownEventCount()).isEqualTo(2);
  }

  @Test
  void idsThatRepeatOrAreAbsentStillNameOneItemEach() {
    wrote("constraint_logged", "{'constraint_id':'c-001','rule':'A','severity':'hard'}");
    wrote("constraint_logged", "{'constraint_id':'c-001','rule':'B','severity':'soft'}");
    wrote("constraint_logged", "{'rule':'C'}");
    wrote("approach_rejected", "{'approach':'D','reason':'','context':''}");
    wrote("knowledge_logged", "{'topic':'T','summary':'E'}");

    assertThat(items())
        .extracting(Item::id)
        .containsExactly(
            "c-001." + Events.id(100).substring(0, 4),
            "c-001." + Events.id(101).substring(0, 4),
            "c-002",
            "r-001",
            "k-001");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a.py,src/b.py|a.py;src/b.py",
        "a.py src/b.py:10-20|a.py;src/b.py:10-20",
        "a.py, /home/dev/b.py|a.py;/home/dev/b.py",
        "src/games src/tui/app.py|src/games;src/tui/app.py",
        "Makefile docs/ a.py|Makefile;docs/;a.py",
        "docs/My Notes.md|docs/My Notes.md",
        "/Users/dev/My Shop/a.py|/Users/dev/My Shop/a.py"
      })
  void joinedPathsAreTakenApart(String joined, String paths) {
    wrote("knowledge_logged", "{'topic':'T','summary':'S','key_files':['" + joined + "']}");
    wrote("knowledge_logged", "{'topic':'T','summary':'S','key_files':'" + joined + "'}");

    assertThat(items())
        .extracting(item -> String.join(";", item.list("files")))
        .containsExactly(paths, paths);
  }

  @Test
  void aSentenceOfAlternativesStaysWhole() {
    wrote(
        "decision_logged",
        "{'decision_id':'d-001','decision':'D','alternatives_rejected':['A, B, or C']}");

    assertThat(items().get(0).list("rejected")).containsExactly("A, B, or C");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "src/cart/|src/cart",
        "src/cart tests/cart|src/cart;tests/cart",
        "src/cart.py and its callers|src/cart.py"
      })
  void aScopeMayHoldSeveralPathsOrProse(String scope, String paths, @TempDir Path root) {
    wrote("constraint_logged", "{'rule':'R','scope':'" + scope + "'}");

    assertThat(String.join(";", new Scopes(root).of(items().get(0)))).isEqualTo(paths);
  }

  @Test
  void aTaskMayBeCompletedOftenWithoutAStartAndUnderADecisionsId() {
    wrote("decision_logged", "{'decision_id':'d-001','decision':'Decided'}");
    wrote("task_completed", "{'task_id':'d-001','description':'Once'}");
    wrote("task_completed", "{'task_id':'d-001','description':'Twice'}");
    wrote("item_reviewed", "{'item_id':'d-001','action':'agree','note':''}");

    assertThat(items())
        .extracting(Item::id, Item::text, item -> item.lastChange().note())
        .containsExactly(
            tuple("d-001", "Decided", "agree"),
            tuple("d-001." + Events.id(101).substring(0, 4), "Once", "Twice"));
  }

  @Test
  void newWorkUnderAFinishedTasksIdIsANewTask() {
    wrote("task_started", "{'task_id':'t-001','description':'Cart','parent_id':null}");
    wrote("task_completed", "{'task_id':'t-001','description':'Done'}");
    wrote("task_started", "{'task_id':'t-001','description':'Refunds','parent_id':null}");

    assertThat(items())
        .extracting(Item::text, Item::status)
        .containsExactly(tuple("Cart", ItemStatus.COMPLETED), tuple("Refunds", ItemStatus.ACTIVE));
  }

  @Test
  void anOldLogThatComesLateChangesNoItemMadeSince() {
    log.add(Events.logged(1, EntryKind.TASK_START, "t-001", "Mine"));
    log.add(Events.decided(2, "d-001", "Mine too"));
    List<Item> mine = items();
    wrote("task_completed", "{'task_id':'t-001','description':'Theirs'}");
    wrote("decision_logged", "{'decision_id':'d-002','decision':'Old','supersedes':'d-001'}");
    wrote("item_reviewed", "{'item_id':'d-001','action':'revisit','note':'Doubtful'}");

    assertThat(items()).hasSize(4);
    assertThat(items().subList(2, 4))
        .usingRecursiveFieldByFieldElementComparatorIgnoringFields("id")
        .isEqualTo(mine);
  }

  @Test
  void aReviewsNoteMayStateASupersession() {
    wrote("decision_logged", "{'decision_id':'d-001','decision':'Before the restart'}");
    wrote("decision_logged", "{'decision_id':'d-001','decision':'Poll'}");
    wrote("decision_logged", "{'decision_id':'d-002','decision':'Watch'}");
    wrote(
        "item_reviewed",
        "{'item_id':'d-001','action':'revisit','note':'Superseded by d-002: slow'}");
    wrote(
        "item_reviewed", "{'item_id':'d-002','action':'revisit','note':'Not superseded by d-001'}");

    assertThat(items()).extracting(Item::isActive).containsExactly(true, false, true);
  }

  @Test
  void theProviderOutranksTheAgentIdAndOlderLinesHaveOnlyThat() {
    wrote("human_annotation", "{'text':'a'}", "'provider':'codex','agent_id':'claude-code'");
    wrote("human_annotation", "{'text':'b'}", "'agent_id':'claude-code'");
    wrote("human_annotation", "{'text':'c'}", "'agent_id':'human'");

    assertThat(items())
        .extracting(item -> item.origin().provider())
        .containsExactly("codex", "claude", "human");
  }

  @Test
  void itsToolCallsBecomeActivity() {
    wrote(
        "tool_called",
        "{'tool_name':'Edit','tool_input':{'file_path':'a.py'},'signal_level':'high','tool_response':'{..."
            + " [900 chars total]'}");
    wrote(
        "tool_called",
        "{'tool_name':'Bash','tool_input':{'command':'pytest'},'signal_level':'high'}");
    wrote("tool_called", "{'tool_name':'Bash','tool_input':{'command':'ls'},'signal_level':'low'}");

    assertThat(Reducer.reduce(log).recentActivity())
        .extracting(Activity::action, Activity::target)
        .containsExactly(tuple("edit", "a.py"), tuple("run", "pytest"));
  }
}
