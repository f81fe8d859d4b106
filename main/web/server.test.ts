import { once } from 'node:events';
import { request } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { startHost } from '../../test/rig/host.ts';
import { MAX_MESSAGE_BYTES } from '../host/requests.ts';
import { serve } from './server.ts';

async function startServer() {
  const { host } = await startHost();
  const server = await serve(host, 0);
  onTestFinished(() => server.close());
  const { port, origin, search: token, hostname } = new URL(server.url);

  async function get(path, headers = {}, method = 'GET') {
    const [response] = await once(request({ hostname, port, path, headers, method }).end(), 'response');
    const body = Buffer.concat(await response.toArray()).toString();
    return { status: response.statusCode, headers: response.headers, body };
  }
  async function connect(query = token, options = { origin }) {
    const socket = new WebSocket(`ws://${hostname}:${port}/socket${query}`, options);
    await once(socket, 'open');
    return socket;
  }
  return { host, get, connect, token, origin, hostname, port: Number(port) };
}

function ask(socket, method, params = {}) {
  socket.send(JSON.stringify({ id: 1, method, params }));
  return new Promise((resolve) =>
    socket.on('message', (data) => JSON.parse(data).id === 1 && resolve(JSON.parse(data).answer)),
  );
}

test('the page is served on loopback, to the token, under a strict policy', async () => {
  const { get, token, hostname } = await startServer();
  const page = await get(`/${token}`);
  expect([hostname, page.status]).toEqual(['127.0.0.1', 200]);
  expect(page.headers['content-security-policy']).toMatch(/default-src 'none'; script-src 'self';/);
  const script = /src="\.?(\/assets\/[^"]+)"/.exec(page.body)[1];
  const cookie = page.headers['set-cookie'][0].split(';')[0];
  expect((await get(script)).status).toBe(403);
  expect((await get(script, { cookie })).status).toBe(200);
  expect((await get('/', { cookie })).status).toBe(403);
});

test('a wrong token, Origin or Host gets neither the page nor the socket', async () => {
  const { get, connect, token, origin, port } = await startServer();
  const forged = [
    ['', {}],
    [`?token=${'A'.repeat(32)}`, {}],
    [`?token=${encodeURIComponent('é'.repeat(32))}`, {}],
    [token, { origin: 'http://example.invalid' }],
    [token, { origin: 'null' }],
    [token, { origin: `http://127.0.0.1:${port + 1}` }],
    [token, { host: `example.invalid:${port}`, origin: `http://example.invalid:${port}` }],
  ];
  for (const [query, headers] of forged) {
    expect((await get(`/${query}`, headers)).status).toBe(403);
    await expect(connect(query, { headers: { origin, ...headers } })).rejects.toThrow(/403/);
  }
  await expect(connect(token, {})).rejects.toThrow(/403/);
  expect(await ask(await connect(), 'connect')).toHaveProperty('result.facts.version');
});

test('nothing outside the interface is served', async () => {
  const { get, token } = await startServer();
  const paths = [
    '/../../package.json',
    '/assets/../../node/wavedesk.cjs',
    '/%2e%2e/%2e%2e/package.json',
    '/assets',
    '/%00',
  ];
  for (const path of paths) expect((await get(path + token)).status, path).toBe(404);
  expect((await get(`/${token}`, {}, 'POST')).status).toBe(405);
});

test('an oversized or malformed message ends its own connection and no other', async () => {
  const { connect } = await startServer();
  const bystander = await connect();
  const messages = [
    ['x'.repeat(MAX_MESSAGE_BYTES + 1), 1009],
    ['{', 1008],
    ['null', 1008],
    ['['.repeat(100_000) + ']'.repeat(100_000), 1008],
    [Buffer.from([0xff, 0]), 1008],
  ];
  for (const [message, code] of messages) {
    const socket = await connect();
    socket.send(message);
    expect((await once(socket, 'close'))[0]).toBe(code);
  }
  expect(await ask(bystander, 'readFile', { path: 'package.json' })).toEqual({
    error: 'The host has no such request.',
  });
});

test('a port in use is named', async () => {
  const { host, port } = await startServer();
  await expect(serve(host, port)).rejects.toThrow(`Port ${port} is in use`);
});
