import { get } from './api.js';
import { day, number, EVERYWHERE, plain } from './format.js';
import { facts } from './item.js';
import { html, nothing, repeat } from './lit.js';
import { empty, heading, itemLink, kindTag } from './parts.js';
import { act, mayWrite, redraw } from './state.js';

/**
 * @typedef {{key: string, words: string, change: Edit, done: string}} Choice
 * @typedef {{id: string, group: keyof Queue['totals'], items: Item[], note: string, choices: Choice[]}} Card
 */

const GROUPS = /** @type {const} */ ([
  [
    'conflicts',
    'Conflicting',
    'These may contradict each other. The one that you keep supersedes the other.',
  ],
  ['proposed', 'Proposed', 'wake found these itself. They bind no one until you accept them.'],
  ['stale', 'Stale', 'These may no longer hold.'],
]);

/** What an answer may turn on. */
const WEIGHED = ['severity', 'deny_command', 'deny_path', 'deny_content', 'rationale', 'reason'];

/** @param {Card['group']} group @param {Item} item @param {string} note @returns {Card} */
const single = (group, item, note) => ({
  id: group + item.event_id,
  group,
  items: [item],
  note,
  choices: [
    // Agreeing brings no file back, so such an item would stay stale.
    item.stale === 'paths_gone'
      ? {
          key: 'a',
          words: 'Keep for good',
          change: { action: 'persist', id: item.event_id },
          done: `Kept ${item.id} for good.`,
        }
      : {
          key: 'a',
          words: group === 'stale' ? 'Still holds' : 'Accept',
          change: { action: 'accept', id: item.event_id },
          done: `Accepted ${item.id}.`,
        },
    {
      key: 'd',
      words: 'Drop',
      change: { action: 'withdraw', id: item.event_id },
      done: `Withdrew ${item.id}.`,
    },
  ],
});

/** @param {Queue} queue @returns {Card[]} */
const cardsOf = ({ conflicts, proposed, stale }) => [
  ...conflicts.map(
    ({ id, items }) =>
      /** @type {Card} */ ({
        id,
        group: 'conflicts',
        items,
        note: '',
        choices: [
          ...items.map((item, place) => ({
            key: String(place + 1),
            words: `Keep ${item.id}`,
            change: { action: 'resolve', id, text: item.id },
            done: `Kept ${item.id}.`,
          })),
          { key: 'a', words: 'Keep both', change: { action: 'resolve', id }, done: 'Kept both.' },
        ],
      }),
  ),
  ...proposed.map((item) => single('proposed', item, item.source ? `From ${item.source}` : '')),
  ...stale.map((item) => single('stale', item, String(item.why))),
];

/** The marked card is followed by its id, so that one which arrives above it cannot take a key. */
const mark = { id: '', place: 0 };

/** Cards that are answered, and that the data on screen may still hold. @type {Map<string, 'sent' | 'saved'>} */
const answered = new Map();

/** @param {Queue} queue */
function waiting(queue) {
  const cards = cardsOf(queue).filter((card) => !answered.has(card.id));
  const found = cards.findIndex((card) => card.id === mark.id);
  mark.place = found < 0 ? Math.max(0, Math.min(mark.place, cards.length - 1)) : found;
  mark.id = cards[mark.place]?.id ?? '';
  return cards;
}

/** @param {Card} card @param {Choice} choice */
function choose(card, choice) {
  answered.set(card.id, 'sent');
  redraw();
  act(choice.change, choice.done, (saved) =>
    saved ? answered.set(card.id, 'saved') : answered.delete(card.id),
  );
}

const marked = () =>
  /** @type {HTMLElement | null} */ (document.querySelector('.case[aria-current]'));

/** Whether more than an edge of it shows. @param {Element} element */
function isInSight(element) {
  const { top, bottom } = element.getBoundingClientRect();
  return bottom > 80 && top < innerHeight - 80;
}

/** @param {Card} card */
const draw = (card) => html`
  <li class="card pad case" aria-current=${card.id === mark.id ? 'true' : nothing}
    @focusin=${() => {
      mark.id = card.id;
      queueMicrotask(redraw);
    }} tabindex="-1">
    <div class="sides">
      ${card.items.map(
        (item) => html`<div>
        <p class="meta">${kindTag(item.kind)}${itemLink(item)}${item.scope === EVERYWHERE ? nothing : html`<code>${plain(item.scope)}</code>`}<span>${plain(String(item.author ?? item.provider))}, ${day(item.created_at)}</span></p>
        <p class="text">${plain(item.text)}</p>
        ${facts(item, WEIGHED)}
      </div>`,
      )}
    </div>
    ${card.note && html`<p class="muted text">${plain(card.note)}</p>`}
    ${
      mayWrite()
        ? html`<div class="tools">${card.choices.map((choice) => html`<button aria-keyshortcuts=${choice.key} @click=${() => choose(card, choice)}>${choice.words} <kbd aria-hidden="true">${choice.key}</kbd></button>`)}</div>`
        : nothing
    }
  </li>`;

/** @type {Page<Queue>} */
export const review = {
  title: 'Review',
  icon: 'M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18zM8 12.5l2.7 2.7L16 9.5',
  badge: (pulse) => pulse.proposed,
  async load() {
    const saved = [...answered.keys()].filter((id) => answered.get(id) === 'saved');
    const queue = await get('review');
    saved.forEach((id) => answered.delete(id));
    return queue;
  },
  view(queue) {
    const cards = waiting(queue);
    return html`
      ${heading('Review', html`What waits for your word. <span class="keys"><kbd>j</kbd> and <kbd>k</kbd> move, and one key answers.</span>`)}
      ${cards.length ? nothing : html`<div class="card">${empty('All clear', html`Proposed rules, and stale and conflicting items, appear here. <code>wake import transcripts</code> finds proposals in past sessions.`)}</div>`}
      ${GROUPS.map(([group, title, lead]) => {
        const own = cards.filter((card) => card.group === group);
        return own.length
          ? html`<section class="group" aria-label=${title}>
              <h2>${title} <span class="muted">${number(queue.totals[group])}</span></h2>
              <p class="muted">${lead}</p>
              <ul class="stack">${repeat(own, (card) => card.id, draw)}</ul>
            </section>`
          : nothing;
      })}`;
  },
  key(event, queue) {
    const cards = waiting(queue);
    const card = cards[mark.place];
    const choice = card?.choices.find(({ key }) => key === event.key);
    if (card && choice && mayWrite() && !event.repeat) {
      const element = marked();
      if (element && isInSight(element)) choose(card, choice);
    } else if (event.key === 'j' || event.key === 'k') {
      mark.id = cards[mark.place + (event.key === 'j' ? 1 : -1)]?.id ?? mark.id;
      redraw();
    } else {
      return;
    }
    const next = marked();
    next?.focus();
    if (next && !isInSight(next)) next.scrollIntoView({ block: 'center' });
  },
};
