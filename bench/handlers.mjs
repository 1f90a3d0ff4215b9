// Measures, in the real clients, the delay that each kind of hook handler adds to a tool call.
// Usage: node bench/handlers.mjs PREFIX, where wake is installed under PREFIX.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const [CALLS, RUNS, PORT] = [40, 3, 47113];
const bin = path.resolve(process.argv[2], 'bin');
const drive = fileURLToPath(new URL('../tests/clients/drive', import.meta.url));
const sink = fileURLToPath(new URL('handler-sink.mjs', import.meta.url));

const wired = client => ({ type: 'command', command: `command -v wake >/dev/null 2>&1 && wake hook ${client} || true` });
const http = { type: 'http', url: `http://127.0.0.1:${PORT}/` };
const mcpTool = { type: 'mcp_tool', server: 'sink', tool: 'take', input: { input: '${tool_input}' } };
const cases = ['claude', 'codex'].flatMap(client => [
  { client, name: 'none' },
  { client, name: '`command`, as wired', handler: wired(client) },
  { client, name: '`command`, `async`', handler: { ...wired(client), async: true } },
  { client, name: '`mcp_tool`', handler: mcpTool, served: true },
  { client, name: '`mcp_tool`, its server down', handler: mcpTool },
  ...(client === 'claude'
    ? [{ client, name: '`http`', handler: http, served: true }, { client, name: '`http`, its server down', handler: http }]
    : []),
]).map(one => ({ ...one, gaps: [], ran: 0, taken: 0 }));

function write(file, text) {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, text);
}

function wire({ client, handler, served }, project, log) {
  // The rig has a network of its own, so the servers are started from inside it.
  const start = `wake bridge start >/dev/null${handler === http && served ? `; node ${sink} ${log} ${PORT} >/dev/null 2>&1 & sleep 1` : ''}`;
  const hooks = { SessionStart: [{ hooks: [{ type: 'command', command: start }] }] };
  if (handler) hooks.PreToolUse = hooks.PostToolUse = [{ hooks: [handler] }];
  write(path.join(project, client === 'claude' ? '.claude/settings.json' : '.codex/hooks.json'), JSON.stringify({ hooks }));
  if (handler === mcpTool && served) {
    write(path.join(project, '.mcp.json'), JSON.stringify({ mcpServers: { sink: { command: 'node', args: [sink, log] } } }));
    write(path.join(project, '.codex/config.toml'), `[mcp_servers.sink]\ncommand = "node"\nargs = ${JSON.stringify([sink, log])}\n`);
  }
}

function run(one) {
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'wake-handlers-'));
  const [project, out, log, script] = ['shop', 'out', 'taken', 'script.json'].map(name => path.join(scratch, name));
  const env = { PATH: '/usr/bin:/bin', HOME: scratch, WAKE_HOME: path.join(scratch, 'state') };
  const wake = (...args) => spawnSync(path.join(bin, 'wake'), args, { cwd: project, env, input: '', encoding: 'utf8' }).stdout;
  const files = Array.from({ length: CALLS }, (_, index) => `file${index}.txt`);
  files.forEach(file => write(path.join(project, file), `Text of ${file}\n`));
  write(log, '');
  write(script, JSON.stringify({ prompt: 'Read the files.', turns: files.map(read => ({ read })) }));
  spawnSync('git', ['init', '--quiet'], { cwd: project });
  wire(one, project, log);
  try {
    const driven = spawnSync(drive, [one.client, '--cwd', project, '--script', script, '--out', out, '--path', bin, '--env', `WAKE_HOME=${env.WAKE_HOME}`]);
    assert.equal(driven.status, 0, String(driven.stderr));
    const times = fs.readFileSync(path.join(out, 'requests.jsonl'), 'utf8').trim().split('\n')
      .map(line => JSON.parse(line)).filter(({ kind }) => kind === 'main').map(({ ms }) => ms);
    one.gaps.push(...times.slice(6).map((ms, index) => ms - times[index + 5]));
    one.ran += JSON.parse(fs.readFileSync(path.join(out, 'result.json'))).calls.filter(({ result }) => result.includes('Text of')).length;
    one.taken += fs.statSync(log).size / 2 + JSON.parse(wake('stats', '--json')).tool_calls;
  } finally {
    wake('bridge', 'stop');
    fs.rmSync(scratch, { recursive: true, force: true });
  }
}

for (let round = 0; round < RUNS; round++) cases.forEach(run);

const median = ({ gaps }) => gaps.toSorted((a, b) => a - b)[Math.floor(gaps.length / 2)];
console.log('| Client | Handler | A call, ms | Added, ms | Calls that ran | Calls received |\n|---|---|---|---|---|---|');
for (const one of cases) {
  const added = median(one) - median(cases.find(({ client }) => client === one.client));
  console.log(`| ${one.client} | ${one.name} | ${median(one)} | ${added} | ${one.ran} | ${one.taken} |`);
}
