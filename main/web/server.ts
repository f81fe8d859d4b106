import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { WebSocketServer, type WebSocket } from 'ws';
import { WavedeskError, systemCodeOf } from '../../engine/errors.ts';
import { fromWire, toWire } from '../../engine/session/socket-codec.ts';
import type { Host } from '../host/host.ts';
import { pageFinder } from '../host/pages.ts';
import { MAX_MESSAGE_BYTES } from '../host/requests.ts';

const LOOPBACK = '127.0.0.1';
/** A page that has fallen this far behind gets no meter frames until it catches up. */
const MAX_BACKLOG_BYTES = 2 ** 20;
const POLICY_VIOLATION = 1008;

export interface WebServer {
  /** The address to open, with its token. */
  readonly url: string;
  close(): Promise<void>;
}

function converse(socket: WebSocket, host: Host): void {
  const unsubscribe = host.subscribe((event) => {
    // A whole session holds no typed array, and looking for one takes three times as long as writing it.
    if (event.type === 'session') socket.send(JSON.stringify({ event }));
    else if (event.type !== 'frame' || socket.bufferedAmount < MAX_BACKLOG_BYTES)
      socket.send(toWire({ event }));
  });
  socket.on('message', (data: Buffer) => {
    const message = parseMessage(data);
    if (!message) return socket.close(POLICY_VIOLATION, 'Malformed message');
    void host
      .request(message.method, message.params)
      .then((answer) => socket.send(toWire({ id: message.id, answer })));
  });
  // The library closes the socket itself after an oversized or broken frame.
  socket.on('error', () => undefined);
  socket.on('close', () => {
    unsubscribe();
    host.windowLeft();
  });
}

function parseMessage(data: Buffer): { id: number; method?: unknown; params?: unknown } | null {
  try {
    const message = fromWire(data.toString()) as { id: number };
    return Number.isInteger(message.id) ? message : null;
  } catch {
    return null;
  }
}

/** Serves the interface on loopback. Port 0 takes any free one. */
export async function serve(host: Host, wantedPort: number): Promise<WebServer> {
  const findPage = pageFinder();
  const server = createServer();
  try {
    await once(server.listen(wantedPort, LOOPBACK), 'listening');
  } catch (error) {
    if (systemCodeOf(error) === 'EADDRINUSE')
      throw new WavedeskError(`Port ${wantedPort} is in use. Choose another with --port.`);
    throw error;
  }
  const { port } = server.address() as AddressInfo;
  const token = randomBytes(24).toString('base64url');
  const hosts = [`${LOOPBACK}:${port}`, `localhost:${port}`];
  const cookieName = `wavedesk-${port}`;
  const socketOrigins = hosts.map((name) => `ws://${name}`).join(' ');
  const sockets = new WebSocketServer({ noServer: true, maxPayload: MAX_MESSAGE_BYTES });
  // Cookies reach every port of a host, so this one is a lesser secret: it opens the static files and never the socket.
  const assetKey = randomBytes(24).toString('base64url');

  const matches = (given: string | null | undefined, secret: string): boolean =>
    Buffer.byteLength(given ?? '') === secret.length &&
    timingSafeEqual(Buffer.from(given ?? ''), Buffer.from(secret));

  /** Null for a request from another site, or through a name that an attacker has pointed at this machine. */
  function inspect({
    url = '',
    headers,
  }: IncomingMessage): { path: string; hasToken: boolean; hasOrigin: boolean } | null {
    const { host: name = '', origin } = headers;
    if (!hosts.includes(name) || (origin !== undefined && origin !== `http://${name}`)) return null;
    const [path, query] = url.split('?', 2);
    return {
      path,
      hasToken: matches(new URLSearchParams(query).get('token'), token),
      hasOrigin: origin !== undefined,
    };
  }

  server.on('request', (request: IncomingMessage, response: ServerResponse) => {
    const refuse = (status: number, reason: string): void =>
      void response.writeHead(status, { 'Content-Type': 'text/plain' }).end(`${reason}\n`);
    const facts = inspect(request);
    const cookie = new RegExp(`(?:^|; )${cookieName}=([^;]*)`).exec(request.headers.cookie ?? '')?.[1];
    if (!facts || !(facts.hasToken || (facts.path.startsWith('/assets/') && matches(cookie, assetKey)))) {
      return refuse(403, 'Open the whole address that Wavedesk printed, with its token.');
    }
    if (request.method !== 'GET' && request.method !== 'HEAD') return refuse(405, 'Only GET is served.');
    try {
      const page = findPage(facts.path, socketOrigins);
      if (!page) return refuse(404, 'Not found.');
      response
        .writeHead(200, {
          ...page.headers,
          'Set-Cookie': `${cookieName}=${assetKey}; Path=/assets; HttpOnly; SameSite=Strict`,
        })
        .end(page.body);
    } catch {
      refuse(500, 'The interface has been rebuilt. Start Wavedesk again.');
    }
  });

  server.on('upgrade', (request, socket, head) => {
    const facts = inspect(request);
    socket.on('error', () => socket.destroy());
    if (facts?.path !== '/socket' || !facts.hasToken || !facts.hasOrigin)
      return void socket.end('HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n');
    sockets.handleUpgrade(request, socket, head, (opened) => converse(opened, host));
  });

  return {
    url: `http://${hosts[0]}/?token=${token}`,
    async close() {
      for (const socket of sockets.clients) socket.terminate();
      server.closeAllConnections();
      await once(server.close(), 'close');
    },
  };
}
