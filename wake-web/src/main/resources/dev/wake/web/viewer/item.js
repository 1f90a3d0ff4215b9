// One item in full, beside the list.
import { rescope, supersede, withdraw } from './editor.js';
import { label, moment, plain } from './format.js';
import { drawGraph } from './graph.js';
import { html, nothing } from './lit.js';
import { icon, kindTag, statusTag } from './parts.js';
import { act, href, hrefWith, mayWrite } from './state.js';

const ORIGIN = ['provider', 'author', 'session', 'subagent_id', 'branch', 'worktree', 'source'];
const SHOWN_ELSEWHERE = [
  'id',
  'kind',
  'status',
  'text',
  'history',
  'created_at',
  'event_id',
  'rivals',
  ...ORIGIN,
];

/** @param {Item} item @param {string[]} names */
export const facts = (item, names) =>
  html`<dl>${names.map((name) => {
    const values = [item[name] ?? []].flat().map((value) => plain(String(value)));
    if (values.every((value) => value === '' || value === item.text)) return nothing;
    return html`<dt>${label(name)}</dt>${values.map((value) => html`<dd class="text">${name === 'session' ? html`<a href=${href('sessions', { id: value })}>${value}</a>` : value}</dd>`)}`;
  })}</dl>`;

/** @param {Item} item */
const actions = (item) => html`<div class="tools">
  ${
    item.status === 'proposed'
      ? html`<button class="primary" @click=${() => act({ action: 'accept', id: item.event_id }, `Accepted ${item.id}.`)}>Accept</button>`
      : html`<button @click=${() => supersede(item)}>Supersede</button>`
  }
  <button @click=${() => rescope(item)}>Re-scope</button>
  <button class="danger" @click=${() => withdraw(item)}>Withdraw</button>
</div>`;

/** @param {Detail} detail */
export const itemPanel = ({ item, chain, graph }) => html`
  <section class="card pad detail" aria-label="Item ${item.id}" tabindex="-1">
    <div class="meta">
      ${kindTag(item.kind)}<span class="id">${plain(item.id)}</span>${statusTag(item.status)}
      <a class="close" href=${hrefWith({ id: '' })} aria-label="Close">${icon('M6 6l12 12M18 6 6 18')}</a>
    </div>
    <h2 class="text">${plain(item.text)}</h2>
    ${facts(
      item,
      Object.keys(item).filter((name) => !SHOWN_ELSEWHERE.includes(name)),
    )}
    ${mayWrite() && ['active', 'proposed'].includes(item.status) ? actions(item) : nothing}
    ${drawGraph('What replaced what', chain, item.event_id)}
    ${drawGraph('What waits for what', graph, item.event_id)}
    <h3>History</h3>
    <ol class="history">
      ${item.history?.map(
        (step) => html`<li>
        <strong>${label(step.action)}</strong> <span class="muted">by ${plain(step.provider)}, ${moment(step.time)}</span>
        ${step.note ? html`<p class="text">${plain(step.note)}</p>` : nothing}
      </li>`,
      )}
    </ol>
    <h3>Source</h3>
    ${facts(item, ORIGIN)}
  </section>`;
