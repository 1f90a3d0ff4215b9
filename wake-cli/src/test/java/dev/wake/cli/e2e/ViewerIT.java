package dev.wake.cli.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wake.cli.fixture.HttpCaller;
import dev.wake.cli.fixture.Machine;
import dev.wake.cli.fixture.Repository;
import dev.wake.cli.fixture.ServeProcess;
import dev.wake.cli.fixture.UiProcess;
import dev.wake.internal.text.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The installed viewer, as a person uses it. */
class ViewerIT extends InBrowser {
  private static final String SCRIPT =
      "<script>window.broken = 1</script><img src=x onerror=\"window.broken = 1\">";
  private static final String FORMULA = "=HYPERLINK(\"x\",1+1)";

  private UiProcess ui;
  private int sent;

  @BeforeEach
  void startViewer() throws IOException {
    ui = UiProcess.start(machine, "--no-open");
    bridge("on");
  }

  @AfterEach
  void stopViewer() {
    ui.close();
  }

  @Test
  void nowIsTheNextBriefingAndABlockerIsAnsweredInPlace() throws IOException {
    page.navigate(ui.url());
    shows("main", "Nothing is remembered yet");
    for (String name : List.of("Sessions", "Items", "Review", "Timeline", "Insight")) {
      go(name);
      counts(".empty h2", 1);
    }
    assertThat(machine.project.resolve(".wake")).doesNotExist();
    go("Now");

    machine.run("wake", "log", "blocked", "--question", "Which tax? " + SCRIPT);
    machine.pipe(
        IntStream.range(0, 150)
            .mapToObj(
                i ->
                    "{\"topic\":\"Part "
                        + i
                        + "\",\"summary\":\""
                        + "A long account. ".repeat(8)
                        + i
                        + "\"}")
            .collect(Collectors.joining(",", "{\"signposts\":[", "]}")),
        "wake",
        "import");
    hook("claude/UserPromptSubmit");
    shows(".blocker", SCRIPT);
    shows("details.left-out summary", "Knowledge Map");
    assertAccessible();
    page.getByLabel("Your answer to BLK-001").fill("The reduced rate");
    page.keyboard().press("Enter");
    counts(".blocker", 0);
    assertThat(machine.json("wake", "get", "BLK-001").path("status").asText())
        .isEqualTo("resolved");

    String shown = page.locator("[data-briefing]").textContent();
    String reply =
        machine
            .pipe(
                Json.compact(payload("claude/SessionStart.startup").put("session_id", "next")),
                "wake",
                "hook",
                "claude")
            .out();
    assertThat(shown.strip())
        .isEqualTo(Json.parse(reply).at("/hookSpecificOutput/additionalContext").asText().strip());
    assertThat(page.evaluate("window.broken")).isNull();
  }

  @Test
  void nowSaysWhatIsLeftOutOfASectionThatHasNoHeading() {
    send(payload("claude/PostToolUse.TodoWrite").put("session_id", "earlier"));
    send(payload("claude/SessionEnd.other").put("session_id", "earlier"));
    say("later", "Add a coupon field to the checkout form");
    page.navigate(ui.url());

    shows(".shares", "Where the Work Stands");
    shows(".shares", "Empty sections");
    shows("[data-briefing]", "Empty: ");
    assertThat(page.locator("[data-briefing]").textContent()).doesNotContain("## Active Tasks");
    shows("details.left-out", "Active Tasks 1");
    shows("details.left-out", "1 is from the todo lists of sessions that are over");
    assertThat(page.locator("main").textContent()).doesNotContain("makes more room");
    page.locator("[data-briefing] a").first().click();
    shows("h1", "Add a coupon field");
  }

  @Test
  void aSessionIsToldAsItGoesOn() throws IOException {
    page.navigate(ui.url() + "#/sessions");
    shows(".empty", "wake import transcripts");
    say("cart", "Make the `total` exact in every currency " + SCRIPT);
    shows(".sitting [data-state]", "open");
    page.locator(".sitting").press("Enter");
    page.locator(".told h1:focus").waitFor();
    shows(".quote", SCRIPT);

    call(
        "ExitPlanMode",
        "{\"plan\":\"Convert prices on load, then add them up as integers.\"}",
        "{}");
    call(
        "AskUserQuestion",
        "{\"questions\":[{\"question\":\"Which rounding?\"}]}",
        "{\"answers\":{\"Which rounding?\":\"Half to even\"}}");
    call("Edit", "{\"file_path\":\"src/price.js\"}", "{}");
    shell("git commit -am 'Convert prices'", "[main 1a2b3c4] Convert prices\n 1 file changed");
    shell("gh pr create --fill", "https://git.example/shop/shop/pull/7");
    call("Edit", "{\"file_path\":\"src/cart.js\"}", "{}");
    send(in("cart", "Stop").put("last_assistant_message", "It rounds with toFixed now."));
    say("cart", "No, don't round with toFixed. Keep money in integer cents.");
    ObjectNode refused =
        in("cart", "PostToolUseFailure.Bash")
            .put(
                "error",
                "The user doesn't want to proceed with this tool use. To tell you how to proceed,"
                    + " the user said:\n"
                    + "Open a pull request for this first");
    refused.putObject("tool_input").put("command", "git push origin main");
    send(refused);
    shell(
        "npm test | tail", "FAIL cart.test.js " + SCRIPT + "\nTests: 1 failed, 3 passed, 4 total");
    send(in("cart", "PostCompact.auto"));
    send(
        in("cart", "Stop")
            .put(
                "last_assistant_message",
                "The cart now adds up integer cents, but one discount test fails.\n\n"
                    + "Still to do: round discounts to a whole cent."));
    send(in("cart", "SessionEnd.other"));

    shows(".told [data-state]", "ended");
    Map.of(
            "Approved plan", "Convert prices on load",
            "Reply", "Asked: Which rounding?Half to even",
            "Correction", "don't round with toFixed",
            "Refusal", "Refused: git push origin mainOpen a pull request",
            "Outcome", "adds up integer cents",
            "Left to do", "round discounts")
        .forEach((lead, text) -> shows(".quote:has(h3:text-is('" + lead + "'))", text));
    shows("[aria-label=Checks] .output", "OutputFAIL cart.test.js <script>");
    shows("[aria-label=Commits]", "1a2b3c4 Convert prices");
    shows("[aria-label='Files changed'] li:has(.tag)", "src/cart.js");
    counts("a[href='https://git.example/shop/shop/pull/7']", 1);
    shows("[aria-label=Findings] li:has-text('toFixed')", "unconfirmed");
    assertAccessible();

    page.locator("[aria-label=Findings] a").first().click();
    page.locator(".detail dd a").click();
    page.getByText("See it on the Timeline").click();
    for (String kind : List.of("plan", "reply", "refusal", "summary")) {
      counts(".happening[data-kind=" + kind + "]", 1);
    }
    counts(".happening[data-kind=prompt]", 2);
    shows(".happening[data-kind=refusal]", "Refused: git push origin main");
    assertThat(page.locator("select[name=session]").inputValue()).isEqualTo("cart");
    page.locator(".run a").first().click();
    page.locator(".told h1:focus").press("Escape");
    shows(".sitting:focus", "1 failing check");
    shows(".sitting:focus", "1 uncommitted file");
    assertAccessible();
    go("Insight");
    counts("canvas[aria-label*='Prompts: 2,']", 1);
    assertThat(page.evaluate("window.broken")).isNull();
  }

  @Test
  void theAddressKeepsTheSearchForSessions() {
    say("first", "Add a coupon field to the checkout form");
    send(in("first", "SessionEnd.other"));
    say("second", "Translate the invoice footer into Dutch");
    page.navigate(ui.url() + "#/sessions?limit=1");
    shows(".sitting", "invoice footer");
    press("Show more");
    counts(".sitting", 2);
    counts("button.more", 0);

    page.locator("h1").press("/");
    page.keyboard().type("coupon");
    page.locator("select[name=since]").selectOption("7d");
    page.reload();
    shows(".sitting", "cut off");
    page.locator(".sitting").click();
    page.getByText("All sessions").click();
    counts(".sitting", 1);
    assertThat(page.url()).endsWith("#/sessions?q=coupon&since=7d");

    page.navigate(ui.url() + "#/sessions?since=2999-01-01");
    shows(".empty", "Nothing matches");
    page.navigate(ui.url() + "#/sessions?since=soon");
    shows(".problem", "soon");
    page.navigate(ui.url() + "#/sessions?id=unheard-of");
    shows(".empty", "No account of this session");
  }

  @Test
  void sessionsNeedTheSameTokenAsTheTimeline() throws IOException {
    String reader = machine.run("wake", "serve", "token", "add", "reader", "--read-only").strip();
    say("cart", "Add a coupon field to the checkout form");
    try (ServeProcess node = ServeProcess.start(machine, machine.top.resolve("node"))) {
      for (String path : List.of("/api/timeline", "/api/sessions", "/api/session?id=cart")) {
        assertThat(new HttpCaller(node.url(), "wrong").get(path).statusCode()).isEqualTo(401);
        Machine.eventually(
            () -> new HttpCaller(node.url(), reader).get(path).body().contains("coupon field"));
      }
    }
  }

  @Test
  void itemsAreAddedSupersededRescopedAndWithdrawn() throws IOException {
    machine.run(
        "wake", "log", "task-add", "--task-id", "t-1", "--description", "Design the schema");
    machine.run(
        "wake",
        "log",
        "task-add",
        "--task-id",
        "t-2",
        "--description",
        "Migrate",
        "--depends-on",
        "t-1");
    page.navigate(ui.url() + "#/items");
    press("Add an item");
    page.locator("dialog [name=decision]").fill("Use floats " + SCRIPT);
    assertAccessible();
    press("Add");
    shows(".detail h2", SCRIPT);

    press("Supersede");
    page.locator("dialog [name=decision]").fill("Use cents");
    press("Supersede");
    shows(".detail h2", "Use cents");
    counts(".detail .node", 2);
    shows(".node[data-status=superseded]", SCRIPT);
    press("Re-scope");
    page.locator("dialog input").fill("src/cart/");
    press("Re-scope");
    shows(".history", "Rescoped");
    assertAccessible();
    press("Withdraw");
    press("Withdraw");
    shows(".detail .tag", "withdrawn");
    assertThat(machine.json("wake", "get", "d-002").toString())
        .contains("\"withdrawn\"", "src/cart", "\"supersedes\":\"d-001\"", "\"human\"");

    press("Add an item");
    page.locator("dialog [name=decision]").fill("No keys in code");
    page.locator("dialog select").selectOption("constraint");
    page.locator("dialog [name=deny_content]").fill("(");
    press("Add");
    counts("dialog .problem", 1);
    assertThat(page.locator("dialog [name=rule]").inputValue()).isEqualTo("No keys in code");
    page.keyboard().press("Escape");

    go("Items");
    page.locator("select[name=kind]").selectOption("task");
    shows(".node:last-child", "after t-1");
    page.locator("h1").press("/");
    page.keyboard().type("schema");
    counts(".row", 1);
    page.locator(".row").press("Enter");
    page.locator(".detail:focus").waitFor();
    press("Supersede");
    page.locator("dialog [name=description]").fill("Design the tables");
    page.locator("dialog [name=depends_on]").fill("t-2");
    press("Supersede");
    shows("dialog .problem", "cycle");
    assertThat(machine.json("wake", "list", "task")).hasSize(2);
    press("Cancel");
    page.locator(".detail").press("Escape");
    counts(".row:focus", 1);
    assertThat(page.evaluate("window.broken")).isNull();
  }

  @Test
  void oneKeyAnswersEachCaseOfTheReview() throws IOException {
    machine.run("wake", "log", "decision", "--decision", "Store cart prices as floats");
    machine.run(
        "env",
        "WAKE_PROVIDER=codex",
        "wake",
        "log",
        "decision",
        "--decision",
        "Store cart prices as cents");
    machine.run("wake", "log", "knowledge", "--topic", "Tax", "--summary", "Rates are in a table");
    machine.run("wake", "review", "k-001", "--action", "revisit");
    Files.writeString(
        machine.project.resolve("AGENTS.md"),
        "- Never commit to main.\n- Always run the linter first.\n");
    machine.run("wake", "import", "rules", "AGENTS.md");
    page.navigate(ui.url() + "#/review");
    counts(".case", 4);
    shows(".case[aria-current]", "codex");
    assertAccessible();
    for (String key : List.of("2", "j", "d", "k", "a", "a")) {
      page.keyboard().press(key);
    }
    shows("main", "All clear");
    Machine.eventually(
        () ->
            Stream.of("d-001", "d-002", "c-001", "c-002")
                    .map(id -> machine.json("wake", "get", id).path("status").asText())
                    .toList()
                    .equals(List.of("superseded", "active", "active", "withdrawn"))
                && machine.run("wake", "get", "k-001").contains("agree"));
  }

  @Test
  void theReviewAnswersOnlyTheCaseThatIsMeant() {
    machine.pipe(
        IntStream.rangeClosed(1, 12)
            .mapToObj(
                i ->
                    "{\"topic\":\"Part "
                        + i
                        + "\",\"summary\":\"Old\",\"files\":[\"old/"
                        + i
                        + ".js\"]}")
            .collect(Collectors.joining(",", "{\"signposts\":[", "]}")),
        "wake",
        "import");
    page.navigate(ui.url() + "#/review");
    counts(".case", 12);

    page.locator("[aria-keyshortcuts=d]").first().dblclick();
    shows(".group h2", "11");
    page.evaluate("scrollTo(0, document.body.scrollHeight)");
    page.keyboard().press("d");
    page.keyboard().press("a");
    shows(".group h2", "10");

    assertThat(machine.json("wake", "list", "knowledge")).hasSize(11);
    assertThat(machine.run("wake", "audit")).contains("10 stale items");
  }

  @Test
  void theTimelineLeavesAloneWhatIsBeingReadOrTyped() {
    send(payload("claude/UserPromptSubmit").put("prompt", "A long request. ".repeat(30)));
    page.navigate(ui.url() + "#/timeline?since=2020-03-01T10:30");
    page.locator(".happening summary").click();
    send(payload("claude/PostToolUse.Edit").put("session_id", "another"));
    counts(".happening", 2);
    counts(".happening details[open] summary:focus", 1);

    page.getByLabel("From").focus();
    page.waitForResponse("**/api/timeline*", () -> page.keyboard().press("0")).finished();
    page.waitForResponse("**/api/pulse*", () -> {});
    page.keyboard().press("4");
    assertThat(page.getByLabel("From").inputValue()).isEqualTo("2020-04-01T10:30");
  }

  @Test
  void theTimelineIsLiveAndInsightCountsIt() throws IOException {
    machine.run(
        "wake",
        "log",
        "constraint",
        "--rule",
        "Never force-push",
        "--deny-command",
        "git push --force");
    page.navigate(ui.url() + "#/timeline");
    counts(".happening", 1);
    hook("claude/SessionStart.startup");
    send(payload("claude/UserPromptSubmit").put("prompt", FORMULA + SCRIPT));
    hook("claude/PostToolUse.Edit");
    send(payload("claude/PostToolUseFailure.Bash").put("tool_use_id", "first"));
    send(payload("claude/PostToolUseFailure.Bash").put("tool_use_id", "second"));
    ObjectNode push = payload("claude/PreToolUse.Bash");
    push.putObject("tool_input").put("command", "git push --force");
    send(push);
    machine.run("wake", "log", "decision", "--decision", FORMULA);
    shows(".happening[data-kind=prompt]", SCRIPT);
    counts(".happening", 8);
    assertAccessible();

    String csv = Files.readString(page.waitForDownload(() -> press("Export CSV")).path());
    assertThat(csv.lines())
        .filteredOn(line -> line.contains("HYPERLINK"))
        .hasSize(2)
        .noneMatch(line -> line.contains(",\"="));
    assertThat(csv).contains("\"'=HYPERLINK(\"\"x\"\",1+1)<script>");
    page.locator("select[name=outcome]").selectOption("failed");
    counts(".happening", 2);
    assertThat(
            Json.parse(Files.readString(page.waitForDownload(() -> press("Export JSON")).path()))
                .findValuesAsText("outcome"))
        .containsExactly("failed", "failed");

    page.getByLabel("Briefing as it was").press("Home");
    shows("[data-briefing]", "Never force-push");
    assertThat(page.locator("[data-briefing]").textContent()).doesNotContain("HYPERLINK");

    go("Insight");
    shows("[data-panel=guard] .ranking", "Never force-push");
    shows("[data-panel=failures] .ranking", "2×");
    counts("canvas", 4);
    assertThat(
            page.evaluate(
                "Chart.getChart(document.querySelector('canvas')).data.datasets[0].data.reduce((a,"
                    + " b) => a + b)"))
        .isEqualTo(3);
    assertAccessible();
    assertThat(page.evaluate("window.broken")).isNull();
  }

  @Test
  void aRunAppearsWithItsStagesAndTheirCost() throws IOException {
    machine.git(machine.project, "commit", "--allow-empty", "--message=Start");
    machine.environment.putAll(
        Map.of(
            "STAND_IN",
            machine.top.toString(),
            "WAKE_RUN_CLAUDE",
            Repository.ROOT.resolve("tests/run/agent").toString()));
    page.navigate(ui.url() + "#/runs");
    shows("main", "No runs yet");

    machine.run("wake", "run", "launch", "bugfix", "-c", SCRIPT, "--foreground");

    shows(".pipeline header", SCRIPT + "succeeded");
    counts(".pipeline tbody tr", 5);
    shows(".pipeline tfoot", "$0.50");
    assertAccessible();
  }

  @Test
  void aTeamSignsInToTheSamePages() throws IOException {
    String reader = machine.run("wake", "serve", "token", "add", "reader", "--read-only").strip();
    String writer = machine.run("wake", "serve", "token", "add", "writer").strip();
    machine.run("wake", "log", "blocked", "--question", "Which tax?");
    try (ServeProcess node = ServeProcess.start(machine, machine.top.resolve("node"))) {
      page.navigate(node.url().replace("/mcp", "/"));
      signIn("wrong");
      counts(".problem", 1);
      assertAccessible();
      signIn(reader);
      shows(".blocker", "Which tax?");
      counts(".blocker form", 0);
      String answer = "{\"action\":\"answer\",\"id\":\"BLK-001\",\"text\":\"None\"}";
      assertThat(
              new HttpCaller(node.url().replace("/mcp", "/api/edit"), reader)
                  .post(answer)
                  .statusCode())
          .isEqualTo(403);
      page.getByText("Sign out").click();
      signIn(writer);
      page.getByLabel("Your answer to BLK-001").fill("None");
      press("Answer");
      counts(".blocker", 0);
      assertThat(machine.json("wake", "get", "n-001").toString())
          .contains("\"viewer\"", "\"writer\"");
    }
  }

  private void signIn(String token) {
    page.getByLabel("Token").fill(token);
    press("Open");
  }

  private ObjectNode in(String session, String name) {
    return payload("claude/" + name).put("session_id", session).put("prompt_id", "turn-" + ++sent);
  }

  private void say(String session, String prompt) {
    send(in(session, "UserPromptSubmit").put("prompt", prompt));
  }

  private void call(String tool, String input, String response) {
    ObjectNode call =
        in("cart", "PostToolUse.Bash").put("tool_name", tool).put("tool_use_id", "call-" + sent);
    call.set("tool_input", Json.parse(input));
    send(call.set("tool_response", Json.parse(response)));
  }

  private void shell(String command, String output) {
    call(
        "Bash",
        Json.compact(Json.object().put("command", command)),
        Json.compact(Json.object().put("stdout", output)));
  }

  private void send(ObjectNode payload) {
    assertThat(machine.pipe(Json.compact(payload), "wake", "hook", "claude").status()).isZero();
  }
}
