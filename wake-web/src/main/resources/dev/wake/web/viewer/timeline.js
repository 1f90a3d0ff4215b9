import { download, get, messageOf } from './api.js';
import { briefingText } from './briefing.js';
import { day, label, moment, plain, timeOfDay } from './format.js';
import { html, nothing, repeat } from './lit.js';
import {
  empty,
  filterChoice,
  filterField,
  heading,
  showMore,
  statusTag,
  valueOf,
} from './parts.js';
import { href, hrefWith, route, setParams, toast } from './state.js';

/** @typedef {{more: boolean, rows: Row[], sessions: Sitting[], clients: string[], stops: string[], past?: Briefing}} Data */

const KINDS = [
  'prompt',
  'answer',
  'plan',
  'reply',
  'refusal',
  'summary',
  'remark',
  'tool_call',
  'denial',
  'item',
  'session',
];

/** The date fields hold local times. The slider's time, if earlier, ends the list too. @param {Params} params @returns {Params} */
function filtersOf({ at, since, until, ...rest }) {
  const utc = (/** @type {string | undefined} */ time, more = 0) =>
    time && Date.parse(time) ? new Date(Date.parse(time) + more).toISOString() : '';
  return {
    ...rest,
    since: utc(since),
    until: [at, utc(until, 59_999)].filter(Boolean).sort()[0] ?? '',
  };
}

/** @param {Row} row */
function line(row) {
  const text = plain(row.text);
  const isLong = text.length > 240 || text.split('\n').length > 2;
  return html`<li class="happening" data-kind=${row.kind} data-outcome=${row.outcome}>
    <time datetime=${row.time}>${timeOfDay(row.time)}</time>
    <span class="what">${label(row.kind)}</span>
    <div>
      ${
        row.item
          ? html`<a class="text clamp" href=${href('items', { id: row.item })}>${text}</a>`
          : isLong
            ? html`<details><summary><span class="text clamp">${text}</span></summary></details>`
            : html`<span class="text">${text}</span>`
      }
    </div>
    ${statusTag(row.outcome)}
  </li>`;
}

/** The key of the run that each event was last drawn in. @type {Map<string, object>} */
let drawnIn = new Map();

/** A run keeps its key while it keeps a row, so new events leave what is open or focused alone. @param {{rows: Row[]}[]} all */
function keysOf(all) {
  const before = drawnIn;
  const free = new Set(before.values());
  drawnIn = new Map();
  return all.map(({ rows }) => {
    const key =
      rows.map((row) => before.get(row.event_id)).find((old) => old && free.delete(old)) ?? {};
    rows.forEach((row) => drawnIn.set(row.event_id, key));
    return key;
  });
}

/** Runs of rows of one session and day, each under its heading. @param {Data} data */
function runs({ rows, sessions }) {
  /** @type {{first: Row, rows: Row[]}[]} */
  const all = [];
  for (const row of rows) {
    const last = all.at(-1);
    if (
      last?.first.session === row.session &&
      last.first.provider === row.provider &&
      day(last.first.time) === day(row.time)
    )
      last.rows.push(row);
    else all.push({ first: row, rows: [row] });
  }
  const keys = keysOf(all);
  return repeat(
    all,
    (_, place) => keys[place],
    ({ first, rows: own }) => html`
    <h2 class="run">
      ${day(first.time)} <span class="muted">${plain([first.provider, first.author].filter(Boolean).join(', '))}</span>
      ${first.session && html`<a href=${href('sessions', { id: first.session })}>${plain(sessions.find(({ id }) => id === first.session)?.title || `Session ${first.session.slice(0, 8)}`)}</a>`}
      ${first.session && first.session !== route().params.session ? html`<a class="only" href=${hrefWith({ session: first.session })}>Only this</a>` : nothing}
    </h2>
    <ol>${repeat(own, (row) => row.event_id, line)}</ol>`,
  );
}

/** @param {string[]} stops @param {string} [at] */
function slider(stops, at) {
  const place = at
    ? Math.max(
        0,
        stops.findLastIndex((stop) => Date.parse(stop) <= Date.parse(at)),
      )
    : stops.length;
  return html`<div class="card pad travel">
    <label for="at">Briefing as it was</label>
    <input id="at" type="range" min="0" max=${stops.length} .value=${String(place)} aria-valuetext=${at ? moment(at) : 'Now'}
      @input=${(/** @type {Event} */ event) => setParams({ at: stops[Number(valueOf(event))] ?? '' })} />
    <output for="at">${at ? moment(at) : 'Now, live'}</output>
  </div>`;
}

/** @type {Page<Data>} */
export const timeline = {
  title: 'Timeline',
  icon: 'M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18zM12 7v5l3.5 2',
  async load(params) {
    const data = await get('timeline', filtersOf(params));
    const past =
      params.at && !('progress' in data) ? await get('past', { at: params.at }) : undefined;
    return past && 'progress' in past ? past : { ...data, past };
  },
  view: (data, params) => html`
    ${heading(
      'Timeline',
      'Sessions, prompts and tool calls, as they happen.',
      ['json', 'csv'].map(
        (format) =>
          html`<button @click=${() => download(format, filtersOf(params)).catch((failure) => toast(messageOf(failure)))}>Export ${format.toUpperCase()}</button>`,
      ),
    )}
    <div class="filters many" role="search">
      ${filterField('q', 'Text', 'search', 'Press / to search')}
      ${filterField('file', 'File', 'search', 'Part of a path')}
      ${filterChoice('session', 'Session', [['', 'Any'], ...data.sessions.map((one) => [one.id, `${moment(one.start)}: ${one.title || one.provider}`])])}
      ${filterChoice('client', 'Client', [['', 'Any'], ...data.clients.map((name) => [name, name])])}
      ${filterChoice('kind', 'Kind', [['', 'Any'], ...KINDS.map((kind) => [kind, label(kind)])])}
      ${filterChoice('outcome', 'Outcome', [
        ['', 'Any'],
        ['ok', 'Succeeded'],
        ['failed', 'Failed'],
        ['denied', 'Denied'],
      ])}
      ${filterField('since', 'From', 'datetime-local')}
      ${filterField('until', 'To', 'datetime-local')}
    </div>
    ${data.stops.length ? slider(data.stops, params.at) : nothing}
    <div class=${data.past ? 'columns split' : ''}>
      <section class="card log" aria-label="Events">
        ${
          data.rows.length
            ? runs(data)
            : data.clients.length
              ? empty(
                  'Nothing matches',
                  html`<a href=${href('timeline')}>Clear the filters</a> to see everything.`,
                )
              : empty(
                  'Nothing has happened yet',
                  html`Run <code>wake init</code> and start an agent. Its work appears here at once.`,
                )
        }
        ${data.more ? showMore(data.rows.length, 'Set a time to go further back, or export everything.') : nothing}
      </section>
      ${data.past ? html`<section class="card" aria-label="Past briefing">${briefingText(data.past)}</section>` : nothing}
    </div>`,
};
