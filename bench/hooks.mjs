// Times whole processes, interleaved, in a bare environment. Usage: node hooks.mjs PREFIX [--quick]
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

const [prefix, mode] = process.argv.slice(2);
const [warmUp, rounds] = mode === '--quick' ? [2, 5] : [100, 200];
const project = path.join(prefix, 'shop');
const wake = path.join(prefix, 'bin/wake');
const env = { PATH: `${prefix}/bin:/usr/bin:/bin`, HOME: path.join(prefix, 'home'), WAKE_HOME: path.join(prefix, 'state') };

function run([program, ...args], input = '', more = {}) {
  const started = process.hrtime.bigint();
  const result = spawnSync(program, args, { cwd: project, env: { ...env, ...more }, input, encoding: 'utf8' });
  const ms = Number(process.hrtime.bigint() - started) / 1e6;
  assert.equal(result.status, 0, result.stderr);
  assert.equal(result.stderr, '');
  return { ms, out: result.stdout };
}

let calls = 0;
/** A recorded payload, with a call id and a file of its own so that none is dropped as a duplicate. */
function edit(originalBytes) {
  const recorded = new URL('../tests/clients/payloads/claude/PostToolUse.Edit.json', import.meta.url);
  const payload = JSON.parse(fs.readFileSync(recorded, 'utf8').replaceAll('/home/dev/shop', project));
  payload.tool_use_id = `call-${++calls}`;
  payload.tool_input.file_path = path.join(project, `src/file${calls}.js`);
  payload.tool_response.originalFile += 'const line = 0;\n'.repeat(originalBytes / 16);
  return JSON.stringify(payload);
}

fs.mkdirSync(project);
run(['git', 'init', '--quiet', '--initial-branch=main']);
run([wake, 'init', '--provider', 'claude']);
run([wake, 'bridge', 'start']);
const wired = JSON.parse(fs.readFileSync(path.join(project, '.claude/settings.json'))).hooks.PostToolUse[0].hooks[0].command;
const inHook = { CLAUDE_PROJECT_DIR: project };
const hook = [wake, 'hook', 'claude'];

const measures = [
  { name: '`node -e 0`', take: () => run([process.execPath, '-e', '0']) },
  { name: 'An empty bash script', take: () => run(['/bin/bash', '-p', '/dev/null']) },
  { name: 'A bash script that starts one `cat`', take: () => run(['/bin/bash', '-p', '-c', 'cat >/dev/null; :'], '{}') },
  { name: '`wake hook` after an edit, stored', take: () => run(hook, edit(0), inHook) },
  { name: 'The same through the command that `init` wires', take: () => run(['/bin/sh', '-c', wired], edit(0), inHook) },
  { name: 'The same with a 50 KB payload', take: () => run(['/bin/sh', '-c', wired], edit(50_000), inHook) },
  { name: '`wake hook` with `WAKE_BRIDGE=off`', every: 10, take: () => run(hook, edit(0), { ...inHook, WAKE_BRIDGE: 'off' }) },
].map(measure => ({ every: 1, samples: [], ...measure }));

for (let round = -warmUp; round < rounds; round++) {
  for (const measure of measures.filter(({ every }) => round % every === 0)) {
    const { ms } = measure.take();
    if (round >= 0) measure.samples.push(ms);
  }
}
assert.equal(JSON.parse(run([wake, 'post', '--json']).out).events, calls, 'every timed call is stored');

const percentile = (samples, share) => samples.toSorted((a, b) => a - b)[Math.ceil(samples.length * share) - 1];
const baseline = percentile(measures[0].samples, 0.5);
console.log(`${os.availableParallelism()} cores of ${os.cpus()[0].model}, ${os.type()}, Node ${process.versions.node}\n`);
console.log('| Whole process | Runs | Median, ms | 99th percentile, ms | Against `node -e 0` |\n|---|---|---|---|---|');
for (const { name, samples } of measures) {
  const median = percentile(samples, 0.5);
  console.log(`| ${name} | ${samples.length} | ${median.toFixed(1)} | ${percentile(samples, 0.99).toFixed(1)} | ${(median / baseline).toFixed(2)} |`);
}
