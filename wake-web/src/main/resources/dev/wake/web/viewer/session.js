// One session's account. Every text in it is a quotation.
import { count, moment, plain } from './format.js';
import { html, nothing } from './lit.js';
import { empty, icon, itemLink, kindTag, statusTag } from './parts.js';
import { href, hrefWith } from './state.js';

/** @param {string} state */
export const stateTag = (state) =>
  html`<span class="tag" data-state=${state}>${state.replace('_', ' ')}</span>`;

/** @param {SessionFacts} session */
export const whoAndWhere = ({ provider, author, branch }) =>
  html`<span>${plain([provider, author].filter(Boolean).join(', '))}</span>${branch ? html`<code>${plain(branch)}</code>` : nothing}`;

/** Words in backticks are set as code. Nothing else is read as markup. @param {string} text */
export const prose = (text) =>
  plain(text)
    .split(/`([^`\n]{1,200})`/)
    .map((part, place) => (place % 2 ? html`<code>${part}</code>` : part));

/** @param {string} title @param {unknown[]} entries nothing is drawn without one */
const card = (title, entries) =>
  entries.length
    ? html`<section class="card pad" aria-label=${title}><h2>${title}</h2><ul class="entries">${entries.map((entry) => html`<li>${entry}</li>`)}</ul></section>`
    : nothing;

/** @param {string} voice @param {string} lead @param {string} [text] @param {unknown} [about] */
const quote = (voice, lead, text, about = nothing) =>
  text
    ? [
        html`<div class="quote" data-voice=${voice}><h3>${lead}</h3>${about}<p class="text">${prose(text)}</p></div>`,
      ]
    : [];

/** @param {Session['follow_ups'][number]} said */
function followUp({ kind, text, about = '', corrects }) {
  if (kind === 'reply')
    return quote('user', 'Reply', text, html`<p class="muted text">Asked: ${prose(about)}</p>`);
  if (kind === 'refusal')
    return quote(
      'objection',
      'Refusal',
      text,
      html`<p class="muted">Refused: <code>${plain(about)}</code></p>`,
    );
  return corrects ? quote('objection', 'Correction', text) : quote('user', 'Follow-up', text);
}

/** @type {Record<string, string>} */
const RESULTS = { ok: 'passed', failed: 'failed' };

/** @param {Session['checks'][number]} check */
const check = ({ command, outcome, output, outdated }) => html`
  <p class="meta">
    <span class="tag" data-status=${RESULTS[outcome] ?? ''}>${RESULTS[outcome] ?? 'no result seen'}</span>
    ${outdated ? 'Files changed after it' : nothing}
  </p>
  <p><code>${plain(command)}</code></p>
  ${output ? html`<figure class="output"><figcaption>Output</figcaption><samp class="text">${plain(output)}</samp></figure>` : nothing}`;

/** @param {Session['files'][number]} file */
const file = ({ path, edits, committed }) => html`
  <span class="path">${plain(path)}</span>
  <span class="meta">${count(edits, 'edit')}${committed ? ', committed' : html`<span class="tag" data-status="incomplete">left uncommitted</span>`}</span>`;

/** @param {Session['commits'][number]} commit */
const commit = ({ hash, subject }) =>
  html`<p>${hash ? html`<code>${plain(hash)}</code> ` : nothing}<span class="text">${plain(subject)}</span></p>`;

/** @param {string} address */
const pullRequest = (address) =>
  /^https?:\/\//i.test(address)
    ? html`<a class="text" href=${address} rel="noreferrer">${plain(address)}</a>`
    : html`<span class="text">${plain(address)}</span>`;

/** @param {Brief} one */
const item = (one) => html`
  <p class="meta">
    ${kindTag(one.kind)}${itemLink(one)}
    ${one.status === 'proposed' ? html`<span class="tag" data-status="proposed">unconfirmed</span>` : statusTag(one.status)}
  </p>
  <p class="text">${prose(one.text)}</p>`;

/** @param {Session} session */
function unfinished({ state, awaits_answer: waits }) {
  if (!waits) return [];
  return [
    html`<p class="muted">${state === 'open' ? 'Its last prompt has no answer yet: it is at work, or was cut off.' : 'It was cut off before it answered its last prompt.'}</p>`,
  ];
}

/** The quotations are excerpts on one line. The Timeline has them as they were stored. @param {Session} session */
const inFull = ({ id, plan, outcome }) =>
  plan || outcome
    ? [
        html`<p class="meta">
          These are excerpts.
          ${plan ? html`<a href=${href('timeline', { session: id, kind: 'plan' })}>Read the plan</a>` : nothing}
          ${outcome ? html`<a href=${href('timeline', { session: id, kind: 'answer' })}>Read its answers</a>` : nothing}
        </p>`,
      ]
    : [];

/** @param {Session} session */
function account(session) {
  const told = [
    card('What was asked', [
      ...quote('user', 'Request', session.request),
      ...session.follow_ups.flatMap(followUp),
    ]),
    card('What came of it', [
      ...quote('agent', 'Approved plan', session.plan),
      ...quote('agent', session.awaits_answer ? 'Last full answer' : 'Outcome', session.outcome),
      ...quote('agent', 'Last words', session.last_words),
      ...quote('left', 'Left to do', session.left_to_do),
      ...unfinished(session),
      ...inFull(session),
    ]),
    card('Findings', session.findings.map(item)),
    card('Logged', [
      ...session.logged.map(item),
      ...(session.more_logged
        ? [
            html`<a href=${href('timeline', { session: session.id, kind: 'item' })}>${count(session.more_logged, 'more item')}</a>`,
          ]
        : []),
    ]),
  ];
  const done = [
    card(
      'Checks',
      session.checks
        .toReversed()
        .sort((a, b) => Number(b.outcome === 'failed') - Number(a.outcome === 'failed'))
        .map(check),
    ),
    card('Pull requests', session.pull_requests.map(pullRequest)),
    card('Commits', session.commits.map(commit)),
    card('Files changed', session.files.map(file)),
  ];
  const columns = [told, done].filter((cards) => cards.some((one) => one !== nothing));
  return columns.length
    ? html`<div class="account">${columns.map((cards) => html`<div class="stack">${cards}</div>`)}</div>`
    : html`<div class="card">${empty('Nothing to tell', 'No request, answer, change or check of this session is stored.')}</div>`;
}

/** @param {SessionDetail} detail */
export const sessionPage = ({ id, session }) => html`
  <a class="back" href=${hrefWith({ id: '' })}>${icon('M14 6l-6 6 6 6')}All sessions</a>
  <header class="heading told">
    <div>
      <h1 class="text" tabindex="-1">${plain(session?.title || `Session ${id}`)}</h1>
      ${
        session
          ? html`<p class="meta">
            ${stateTag(session.state)}${whoAndWhere(session)}
            ${session.worktree ? html`<span>Worktree ${plain(session.worktree)}</span>` : nothing}
            <span>Started ${moment(session.started_at)}, last active ${moment(session.last_active_at)}</span>
            <span class="id text">${plain(session.id)}</span>
          </p>`
          : nothing
      }
    </div>
    <a href=${href('timeline', { session: session?.id ?? id })}>See it on the Timeline</a>
  </header>
  ${session ? account(session) : html`<div class="card">${empty('No account of this session', 'No request, answer or tool call is stored under this id. It may only have logged items, or have run on another machine.')}</div>`}`;
