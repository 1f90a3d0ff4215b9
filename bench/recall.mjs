// Imports each LoCoMo conversation as Claude Code transcripts, and asks `wake history` its questions.
// Usage: node recall.mjs PREFIX CONVERSATIONS.json
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';

const [prefix, data] = process.argv.slice(2);
const env = { PATH: `${prefix}/bin:/usr/bin:/bin`, HOME: path.join(prefix, 'home'), WAKE_HOME: path.join(prefix, 'state') };
const categories = ['Multi-hop', 'Temporal', 'Open-domain', 'Single-hop'];

function wake(project, ...args) {
  const result = spawnSync(path.join(prefix, 'bin/wake'), args, { cwd: project, env, input: '', encoding: 'utf8' });
  assert.equal(result.status, 0, result.stderr);
  return result.stdout;
}

/** Reads "1:56 pm on 8 May, 2023" as UTC. */
function startOf(written) {
  const [time, day] = written.split(' on ');
  return Date.parse(`${day} ${time} UTC`);
}

/** Writes a transcript for each session, and returns the id of the turn at each session and time. */
function writeTranscripts(conversation, project, folder) {
  const turnIds = new Map();
  for (const [name, turns] of Object.entries(conversation).filter(([, value]) => Array.isArray(value))) {
    const sessionId = randomUUID();
    const start = startOf(conversation[`${name}_date_time`]);
    let parentUuid = null;
    const lines = turns.map((turn, index) => {
      const time = start + index * 1000;
      const text = `${turn.speaker}: ${turn.text}`;
      const message = turn.speaker === conversation.speaker_a
        ? { role: 'user', content: text }
        : { role: 'assistant', id: `msg_${randomUUID()}`, content: [{ type: 'text', text }], stop_reason: 'end_turn' };
      const line = { type: message.role, uuid: randomUUID(), parentUuid, sessionId, cwd: project, timestamp: new Date(time).toISOString(), message };
      parentUuid = line.uuid;
      turnIds.set(`${sessionId} ${time}`, turn.dia_id);
      return `${JSON.stringify(line)}\n`;
    });
    fs.writeFileSync(path.join(folder, `${sessionId}.jsonl`), lines.join(''));
  }
  return turnIds;
}

const results = [];
const conversations = JSON.parse(fs.readFileSync(data, 'utf8'));
for (const [index, { conversation, qa }] of conversations.entries()) {
  const [project, folder] = ['project', 'transcripts'].map(name => path.join(prefix, `${name}${index}`));
  [project, folder].forEach(made => fs.mkdirSync(made));
  const turnIds = writeTranscripts(conversation, project, folder);
  wake(project, 'bridge', 'start');
  wake(project, 'import', 'transcripts', folder);
  for (const { question, category, evidence } of qa) {
    // Some labels hold several ids. An id of no turn counts as a miss.
    const wanted = [...new Set(evidence.flatMap(label => label.split(/[;\s]+/)))];
    if (category > categories.length || wanted.length === 0) continue;
    const entries = JSON.parse(wake(project, 'history', question, '--limit', '10', '--json'));
    const found = new Set(entries.map(entry => turnIds.get(`${entry.session} ${Date.parse(entry.time)}`)));
    results.push({ index, category, recall: wanted.filter(id => found.has(id)).length / wanted.length });
  }
}

const mean = some => some.reduce((sum, { recall }) => sum + recall, 0) / some.length;
const row = (name, some) => console.log(`| ${name} | ${some.length} | ${mean(some).toFixed(3)} |`);
console.log('| Questions | Count | Mean recall at 10 |\n|---|---|---|');
conversations.forEach((_, at) => row(`Conversation ${at + 1}`, results.filter(({ index }) => index === at)));
categories.forEach((name, at) => row(name, results.filter(({ category }) => category === at + 1)));
row('All', results);
assert.ok(mean(results) >= 0.75, 'mean recall is at least 0.75');
