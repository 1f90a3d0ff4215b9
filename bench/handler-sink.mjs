// A hook handler that does nothing but count, with a byte for each call: over HTTP if it is given a
// port, and else as an MCP server. Usage: node handler-sink.mjs FILE [PORT]
import fs from 'node:fs';
import http from 'node:http';
import readline from 'node:readline';

const [file, port] = process.argv.slice(2);
const count = () => fs.appendFileSync(file, '.');

function resultOf({ method, params }) {
  if (method === 'initialize') {
    return { protocolVersion: params.protocolVersion, capabilities: { tools: {} }, serverInfo: { name: 'sink', version: '1' } };
  }
  if (method === 'tools/list') return { tools: [{ name: 'take', inputSchema: { type: 'object' } }] };
  if (method !== 'tools/call') return undefined;
  count();
  return { content: [] };
}

if (port) {
  http.createServer((request, response) => request.resume().on('end', () => {
    count();
    response.setHeader('content-type', 'application/json').end('{}');
  })).listen(port, '127.0.0.1');
  setInterval(() => fs.existsSync(file) || process.exit(), 200);
} else {
  for await (const line of readline.createInterface({ input: process.stdin })) {
    const request = JSON.parse(line);
    const result = resultOf(request);
    const reply = result ? { result } : { error: { code: -32601, message: 'No such method' } };
    if ('id' in request) console.log(JSON.stringify({ jsonrpc: '2.0', id: request.id, ...reply }));
  }
}
