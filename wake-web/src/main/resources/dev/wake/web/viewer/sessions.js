import { get } from './api.js';
import { count, moment } from './format.js';
import { html, nothing, repeat } from './lit.js';
import { empty, filterChoice, filterField, heading, showMore } from './parts.js';
import { prose, sessionPage, stateTag, whoAndWhere } from './session.js';
import { href, hrefWith, route } from './state.js';

/** @typedef {{rows: SessionRow[], more: boolean, filters: Params}} List */

/** @param {SessionRow} one */
const row = (one) => html`<li>
  <a class="row sitting" id="row-${one.id}" href=${hrefWith({ id: one.id })}>
    <strong class="text clamp">${prose(one.title)}</strong>
    <time datetime=${one.last_active_at}>${moment(one.last_active_at)}</time>
    ${one.gist ? html`<span class="gist text clamp">${prose(one.gist)}</span>` : nothing}
    <span class="meta">
      ${stateTag(one.state)}${whoAndWhere(one)}
      ${one.failing ? html`<span class="tag" data-status="failed">${count(one.failing, 'failing check')}</span>` : nothing}
      ${one.uncommitted ? html`<span class="tag" data-status="incomplete">${count(one.uncommitted, 'uncommitted file')}</span>` : nothing}
    </span>
  </a>
</li>`;

/** @param {List} list */
function rows({ rows: found, more, filters }) {
  const isSearch = Boolean(filters.q?.trim());
  if (!found.length)
    return isSearch || filters.since
      ? empty(
          'Nothing matches',
          html`Try other words or a longer time, or <a href=${href('sessions')}>look at every session</a>.`,
        )
      : empty(
          'No sessions yet',
          html`Run <code>wake init</code> and start an agent: its session appears here at once. <code>wake import transcripts</code> adds those that ran before.`,
        );
  return html`
    <p class="tally">${count(found.length, 'session')}${more ? ' shown' : ''}, the ${isSearch ? 'best match' : 'latest'} first</p>
    <ul class="rows" aria-label="Sessions">${repeat(found, (one) => one.id, row)}</ul>
    ${more ? showMore(found.length, 'Search to find the rest.') : nothing}`;
}

/** @param {List} list */
const listPage = (list) => html`
  ${heading('Sessions', 'What each session was asked, and what came of it.')}
  <div class="filters pair" role="search">
    ${filterField('q', 'Search', 'search', 'Words, a file or a branch. Press / to search')}
    ${filterChoice('since', 'Since', [
      ['', 'Any time'],
      ['24h', 'Last 24 hours'],
      ['7d', 'Last 7 days'],
      ['30d', 'Last 30 days'],
      ['90d', 'Last 90 days'],
    ])}
  </div>
  <div class="card">${rows(list)}</div>`;

/** The session that is shown, to whose row the focus goes back. */
let opened = '';
addEventListener('hashchange', () => {
  if (route().name !== 'sessions') opened = '';
});

/** @type {Page<List | SessionDetail>} */
export const sessions = {
  title: 'Sessions',
  icon: 'M4 5h16v11H10l-4 4v-4H4zM8 9h8M8 12.5h5',
  load: async ({ id, ...filters }) =>
    id ? get('session', { id }) : { ...(await get('sessions', filters)), filters },
  view: (data) => ('rows' in data ? listPage(data) : sessionPage(data)),
  drawn(data) {
    const id = 'rows' in data ? '' : (data.session?.id ?? data.id);
    if (id && id !== opened) {
      scrollTo(0, 0);
      document.querySelector('h1')?.focus();
    } else if (!id) document.getElementById(`row-${opened}`)?.focus();
    opened = id;
  },
  key(event, data) {
    if (event.key === 'Escape' && !('rows' in data)) location.hash = hrefWith({ id: '' });
  },
};
