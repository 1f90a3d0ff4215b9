package dev.wake;

import dev.wake.internal.ledger.Extraction;
import dev.wake.internal.ledger.Learner;
import dev.wake.internal.ledger.Workspace;
import dev.wake.item.Item;
import dev.wake.item.Proposal;
import java.util.List;
import java.util.Optional;

/** Makes items of what a project has already. Get it from {@link Wake#learning()}. */
public final class Learning {
  private final Workspace space;

  Learning(Workspace space) {
    this.space = space;
  }

  /**
   * Stores proposed items, all or none, and returns them. It passes over what an item says already,
   * a retired one too. A proposed item is private and has no effect until a review agrees with it.
   */
  public List<Item> propose(List<Proposal> proposals) {
    return new Learner(space).propose(proposals);
  }

  /**
   * Proposes the standing instructions, reasoned choices and reverted work in the stored messages
   * of every session. Returns the new items.
   */
  public List<Item> extract() {
    return new Extraction(space).run(Optional.empty());
  }

  /** The same for one session. */
  public List<Item> extract(String session) {
    return new Extraction(space).run(Optional.of(session));
  }
}
