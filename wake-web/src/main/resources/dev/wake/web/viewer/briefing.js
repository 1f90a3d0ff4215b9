// The briefing's own text, character for character, and where its budget goes.
import { count, number, plain, tokens } from './format.js';
import { html, nothing } from './lit.js';
import { itemLink } from './parts.js';
import { href } from './state.js';

/** The two ways in which "Where the Work Stands" names a session. */
const SESSION =
  /^(The last session here was |This branch has had no session\. The last elsewhere was |- (?=\S+ \(\d{4}-))(\S+?)((?:: | \()[^]*)/;

/** @param {string} text with its line break @param {string} section */
function line(text, section) {
  const [, lead, session = '', more] =
    (section === 'Where the Work Stands' && SESSION.exec(text)) || [];
  if (session)
    return html`<span class="line">${lead}<a href=${href('sessions', { id: session.replace(/\\(.)/g, '$1') })}>${session}</a>${more}</span>`;
  const [, id = '', rest = ''] = /^- \[([\w.@~-]+)\]([^]*)/.exec(text) ?? [];
  if (id) return html`<span class="line">- [${itemLink({ id })}]${rest}</span>`;
  return html`<span class="line ${/^##? /.test(text) ? 'title' : /^(_.*_\n|Empty: )/.test(text) ? 'muted' : ''}">${text}</span>`;
}

/** @param {Briefing} briefing */
export const briefingText = ({ sections }) =>
  html`<div class="briefing" data-briefing>${sections.map(({ title, text }) => (text ? text.split(/(?<=\n)/).map((one) => line(one, title)) : nothing))}</div>`;

/** @param {Briefing} briefing */
export function budget({ bytes, budget: limit, sections }) {
  const largest = Math.max(...sections.map((section) => section.bytes));
  return html`
    <section class="card pad" aria-labelledby="budget">
      <h2 id="budget">Budget</h2>
      <p><strong class="figure">${number(bytes)}</strong> <span class="muted">of ${count(limit, 'byte')}<br />About ${count(tokens(bytes), 'token')}</span></p>
      <div class="meter"><span .style=${`width:${(100 * bytes) / limit}%`}></span></div>
      <table class="shares">
        <thead class="unseen"><tr><th>Section</th><th>Share</th><th>Bytes</th></tr></thead>
        <tbody>
          ${sections
            .filter((section) => section.bytes)
            .map(
              (section) => html`<tr>
            <th scope="row">${section.title}</th>
            <td><div class="meter thin"><span .style=${`width:${(100 * section.bytes) / largest}%`}></span></div></td>
            <td>${number(section.bytes)}</td>
          </tr>`,
            )}
        </tbody>
      </table>
    </section>`;
}

/** Why a section would lack items with any budget. @type {Record<string, string>} */
const NEEDLESS = {
  Constraints: 'in instruction files that the client reads itself',
  'Active Tasks': 'from the todo lists of sessions that are over',
};

/** @param {Briefing} briefing */
export function leftOut({ sections }) {
  const cut = sections.filter((section) => section.left_out);
  return html`
    <section class="card pad" aria-labelledby="left-out">
      <h2 id="left-out">Left out</h2>
      <p class="muted">${cut.length ? html`Agents can still search for these. ${cut.some((section) => section.left_out > section.needless) ? html`The setting <code>briefing.budget</code> makes more room.` : nothing}` : 'Nothing. Every active item fits.'}</p>
      ${cut.map(
        (section) => html`<details class="left-out">
        <summary>${section.title} <span class="muted">${number(section.left_out)}</span></summary>
        <ul>
          ${section.needless && NEEDLESS[section.title] ? html`<li class="muted">${number(section.needless)} ${section.needless === 1 ? 'is' : 'are'} ${NEEDLESS[section.title]}.</li>` : nothing}
          ${section.examples.map((item) => html`<li>${itemLink(item)} ${plain(item.text)}</li>`)}
          ${section.left_out > section.examples.length ? html`<li><a href=${href('items', { kind: section.examples[0]?.kind ?? '' })}>See all of this kind</a></li>` : nothing}
        </ul>
      </details>`,
      )}
    </section>`;
}
