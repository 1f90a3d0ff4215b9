// The frame around the pages, and the loop that keeps the open one current.
import { addressToken, get, hasToken, messageOf, Refusal, signIn } from './api.js';
import { count } from './format.js';
import { insight } from './insight.js';
import { items } from './items.js';
import { html, keyed, nothing, render } from './lit.js';
import { now } from './now.js';
import { icon, isShortcut, submitted } from './parts.js';
import { review } from './review.js';
import { runs } from './runs.js';
import { sessions } from './sessions.js';
import { href, route, shared } from './state.js';
import { timeline } from './timeline.js';

/** @type {Map<string, Page<any>>} */
const PAGES = new Map(Object.entries({ now, sessions, items, review, timeline, insight, runs }));
const root = /** @type {HTMLElement} */ (document.getElementById('app'));

/** @type {{page: Page<any>, data: any} | null} */
let shown = null;
let problem = '';
let offline = '';
let locked = !hasToken();
let loading = false;
let outdated = false;

const current = () => PAGES.get(route().name) ?? now;

/** One request at a time. What is asked meanwhile is served by one more. */
async function load() {
  outdated = true;
  if (loading || locked) return;
  loading = true;
  while (outdated) {
    outdated = false;
    const page = current();
    try {
      shown = { page, data: await page.load(route().params) };
      problem = '';
      outdated ||= 'progress' in shown.data;
    } catch (failure) {
      problem = messageOf(failure);
    }
    draw();
  }
  loading = false;
}

async function beat() {
  if (!document.hidden || !shared.pulse) {
    try {
      const before = shared.pulse;
      shared.pulse = await get('pulse');
      if (offline || before?.events !== shared.pulse?.events || current().isBusy?.(shown?.data))
        load();
      offline = '';
    } catch (failure) {
      offline = messageOf(failure);
      locked = failure instanceof Refusal && [401, 403].includes(failure.status);
      draw();
    }
  }
  if (!locked) setTimeout(beat, 1000);
}

function toggleTheme() {
  const isDark =
    (localStorage.getItem('wake-theme') ??
      (matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : '')) === 'dark';
  localStorage.setItem('wake-theme', isDark ? 'light' : 'dark');
  draw();
}

const door = () => html`
  <main class="door card">
    <img src="viewer/icon.svg" alt="" width="44" height="44" />
    <h1>This memory needs a token</h1>
    ${offline && html`<p class="problem" role="alert">${offline}</p>`}
    <p class="muted">On your own machine, open the whole address that <code>wake ui</code> printed. For a team's server, paste a token from <code>wake serve token add</code>.</p>
    ${
      addressToken
        ? nothing
        : html`<form @submit=${submitted(({ token = '' }) => signIn(token))}>
          <label class="field"><span>Token</span><input name="token" type="password" required autocomplete="off" /></label>
          <button class="primary">Open</button>
        </form>`
    }
  </main>`;

/** @param {[string, Page<any>]} entry */
function tab([name, page]) {
  const waiting = shared.pulse && page.badge?.(shared.pulse);
  return html`<a href=${href(name)} aria-current=${page === current() ? 'page' : nothing}>
    ${icon(page.icon)}<span>${page.title}</span>${waiting ? html`<span class="badge">${waiting}</span>` : nothing}
  </a>`;
}

function body() {
  if (shown?.page !== current()) return problem ? nothing : html`<p class="empty">Loading…</p>`;
  return 'progress' in shown.data
    ? html`<div class="empty"><h1>Reading the log</h1><p>This happens once.</p><progress aria-label="Read so far" value=${shown.data.progress}></progress></div>`
    : keyed(shown.page, shown.page.view(shown.data, route().params));
}

const frame = () => html`
  <header class="side">
    <div class="brand">
      <img src="viewer/icon.svg" alt="" width="30" height="30" />
      <div><strong>wake</strong><span>${shared.pulse?.project}</span></div>
    </div>
    <nav aria-label="Pages">${[...PAGES].map(tab)}</nav>
    <div class="foot">
      <span class="live" ?data-off=${offline}>${offline ? 'Offline' : count(shared.pulse?.events ?? 0, 'event')}${shared.pulse?.read_only ? ', read-only' : ''}</span>
      ${addressToken ? nothing : html`<button class="quiet" @click=${() => signIn('')}>Sign out</button>`}
      <button class="quiet" aria-label="Switch between light and dark" @click=${toggleTheme}>${icon('M20 14.5A8 8 0 0 1 9.5 4 8 8 0 1 0 20 14.5z')}</button>
    </div>
  </header>
  <main>${offline || problem ? html`<p class="problem" role="alert">${offline || problem}</p>` : nothing}${body()}</main>`;

function draw() {
  document.documentElement.dataset.theme = localStorage.getItem('wake-theme') ?? '';
  document.title = [current().title, shared.pulse?.project, 'wake'].filter(Boolean).join(' · ');
  const focused = document.activeElement;
  render(locked ? door() : frame(), root);
  if (!locked && shown?.page === current() && !('progress' in shown.data))
    shown.page.drawn?.(shown.data);
  if (!focused?.isConnected && document.activeElement === document.body)
    document.querySelector('h1')?.focus({ preventScroll: true });
}

addEventListener('hashchange', () => {
  if (shown?.page !== current()) scrollTo(0, 0);
  problem = '';
  draw();
  load();
});
addEventListener('wake-reload', load);
addEventListener('wake-redraw', draw);
// Settings, files and the branch change without an event, and mostly in another window.
addEventListener('focus', load);
// The second half of a double click would repeat a change, or hit the button that has moved up.
addEventListener(
  'click',
  (event) => {
    if (
      event.detail > 1 &&
      event.target instanceof Element &&
      event.target.closest('main button')
    ) {
      event.preventDefault();
      event.stopPropagation();
    }
  },
  { capture: true },
);
matchMedia('(prefers-color-scheme: dark)').addEventListener('change', draw);
addEventListener('keydown', (event) => {
  if (!isShortcut(event) || shown?.page !== current()) return;
  const search = document.querySelector('input[name=q]');
  if (event.key === '/' && search instanceof HTMLElement) {
    event.preventDefault();
    search.focus();
  } else {
    shown.page.key?.(event, shown.data);
  }
});

draw();
if (!locked) beat();
