package dev.wake.render;

import dev.wake.internal.episode.Account;
import dev.wake.internal.episode.Standing;
import dev.wake.internal.items.Answers;
import dev.wake.internal.items.ItemList;
import dev.wake.internal.text.Text;
import dev.wake.internal.view.EpisodeLines;
import dev.wake.internal.view.Recollection;
import dev.wake.item.Item;
import dev.wake.item.ItemKind;
import dev.wake.status.ProjectStatus;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** What a resumed session is told in place of a second briefing. */
final class News {
  private static final int SESSIONS = 3;
  private static final int FOOTER_BYTES = 60;

  private News() {}

  static String render(
      ProjectStatus status, Viewpoint viewpoint, List<Item> changed, Instant since) {
    List<Answers.Answered> answers =
        Answers.since(ItemList.of(status), Instant.MIN).stream()
            .filter(one -> changed.contains(one.answer()))
            .toList();
    List<Item> items = new ArrayList<>(changed);
    answers.forEach(one -> items.removeAll(List.of(one.blocker(), one.answer())));
    items.sort(
        Comparator.comparing(News::isEssential)
            .thenComparing(item -> item.lastChange().time())
            .reversed());
    long essential = items.stream().filter(News::isEssential).count();
    List<String> lines = new ArrayList<>();
    items.stream().limit(essential).forEach(item -> lines.add(line(item, viewpoint)));
    answers.forEach(one -> lines.add(Recollection.answered(one)));
    SystemCheck.problems(viewpoint).forEach(problem -> lines.add(problem.strip()));
    lines.addAll(sessions(status, viewpoint, since));
    items.stream().skip(essential).forEach(item -> lines.add(line(item, viewpoint)));
    StringBuilder out =
        new StringBuilder("wake: your briefing still holds, but for what has changed since:\n");
    int room = viewpoint.budget() - Text.bytes(out) - FOOTER_BYTES;
    for (int i = 0; i < lines.size(); i++) {
      room -= Text.bytes(lines.get(i)) + 1;
      if (room < 0) {
        return out + "\n_" + (lines.size() - i) + " more: `wake list --all`._\n";
      }
      out.append(lines.get(i)).append('\n');
    }
    return lines.isEmpty() ? "" : out.toString();
  }

  private static boolean isEssential(Item item) {
    return item.isHardConstraint() || item.kind() == ItemKind.BLOCKED;
  }

  private static String line(Item item, Viewpoint viewpoint) {
    return item.isActive()
        ? ItemLines.full(item, viewpoint)
        : ItemLines.brief(item) + " | Now " + item.status().label();
  }

  private static List<String> sessions(ProjectStatus status, Viewpoint viewpoint, Instant since) {
    return Account.of(status.episodes()).stream()
        .filter(
            account ->
                account.lastActiveAt().isAfter(since)
                    && account.hasSubstance()
                    && Standing.isSameUser(account.origin(), viewpoint.reader())
                    && !viewpoint.reader().session().equals(Optional.of(account.id())))
        .sorted(Comparator.comparing(Account::lastActiveAt).reversed())
        .limit(SESSIONS)
        .map(account -> new EpisodeLines(account, 2))
        .map(
            other ->
                other.line(viewpoint.reader())
                    + other.ending()
                    + " (another session: "
                    + EpisodeLines.RECORD
                    + ")")
        .toList();
  }
}
