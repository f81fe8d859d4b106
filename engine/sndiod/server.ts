import { timingSafeEqual } from 'node:crypto';
import type { Duplex } from 'node:stream';
import { AudioClient } from './audio-client.ts';
import { Device } from './device.ts';
import { SERVER_LIMITS } from './limits.ts';
import { listenLocally, listenOnTcp, loadCookie, type Listener } from './listeners.ts';
import { MidiSwitchboard } from './midi-switchboard.ts';
import { Peer, type Client } from './peer.ts';
import { ClientError, outOfTurn, type Hello, type Request } from './requests.ts';
import { seat } from './seating.ts';
import type { DeviceSpec, Report, ServerSpec } from './types.ts';

/** Changes to the list of clients are gathered for this long. */
const NEWS_MS = 50;

type Stage =
  /** With the cookie that it must show, or null where the socket's folder has vouched for it. */
  | { readonly name: 'unknown'; readonly cookie: Buffer | null }
  | { readonly name: 'known' }
  | { readonly name: 'opening'; readonly program: string }
  | { readonly name: 'seated'; readonly client: Client };

interface Connection {
  readonly id: number;
  readonly peer: Peer;
  readonly deadline: NodeJS.Timeout;
  stage: Stage;
}

const isStranger = ({ stage }: Connection): boolean => stage.name === 'unknown' || stage.name === 'known';

/** An audio and MIDI server that speaks sndio's protocol. It runs on the thread that makes it. */
export class Server {
  readonly #spec: ServerSpec;
  readonly #report: Report;
  readonly #midi: MidiSwitchboard;
  readonly #listeners: Listener[] = [];
  readonly #connections = new Set<Connection>();
  readonly #releases: (() => void)[] = [];
  #devices: readonly Device[] = [];
  #lastId = 0;
  #news: NodeJS.Timeout | undefined;

  constructor(spec: ServerSpec, report: Report) {
    this.#spec = spec;
    this.#report = report;
    this.#midi = new MidiSwitchboard(spec, report);
    this.setDevices(spec.devices);
  }

  /** Listens, and opens what stays open. It resolves to its addresses. Close the server if it rejects. */
  async start(): Promise<string[]> {
    const { unit, hosts, thruBoxes } = this.#spec;
    this.#listeners.push(await listenLocally(unit, (socket) => this.accept(socket, null)));
    for (const host of hosts) {
      const cookie = loadCookie();
      this.#listeners.push(await listenOnTcp(host, unit, (socket) => this.accept(socket, cookie)));
    }
    for (const [number, { staysOpen }] of thruBoxes.entries())
      if (staysOpen) this.#releases.push(this.#midi.thruBoxes[number].hold());
    for (const device of this.#devices) if (device.spec.staysOpen) await device.hold(false);
    return this.#listeners.map(({ address }) => address);
  }

  setDevices(specs: readonly DeviceSpec[]): void {
    const old = new Map(this.#devices.map((device) => [device.spec.key, device]));
    this.#devices = specs.map((spec) => {
      const device = old.get(spec.key) ?? new Device(spec, this.#midi, this.#report);
      old.delete(spec.key);
      device.spec = spec;
      return device;
    });
    for (const device of old.values()) void device.close('its sub-device has been removed or changed');
  }

  accept(socket: Duplex, cookie: Buffer | null): void {
    // The oldest makes way, so that connections which say nothing cannot lock anybody out.
    const strangers = [...this.#connections].filter((each) => isStranger(each) && !each.peer.isClosed);
    if (strangers.length >= SERVER_LIMITS.strangers)
      strangers[0].peer.close('too many were waiting to say hello');
    const peer = new Peer(socket, {
      obey: (request) => this.#obey(connection, request),
      closed: (problem) => this.#forget(connection, problem),
    });
    const deadline = setTimeout(() => peer.close('it did not say hello'), SERVER_LIMITS.greetingMs);
    const connection: Connection = { id: ++this.#lastId, peer, deadline, stage: { name: 'unknown', cookie } };
    this.#connections.add(connection);
  }

  setVolume(id: number, volume: number): void {
    const client = this.#clients.get(id);
    if (client instanceof AudioClient) client.setVolume(volume, 'control');
  }

  /** Each running client's peak since the last call, by its id. */
  takePeaks(): Record<number, number> {
    const peaks: Record<number, number> = {};
    for (const [id, client] of this.#clients) {
      if (client instanceof AudioClient && client.run) [peaks[id], client.run.peak] = [client.run.peak, 0];
    }
    return peaks;
  }

  async close(): Promise<void> {
    for (const listener of this.#listeners.splice(0)) listener.close();
    for (const { peer } of this.#connections) peer.close();
    for (const release of this.#releases.splice(0)) release();
    await Promise.all(this.#devices.map((device) => device.close(null)));
    clearTimeout(this.#news);
  }

  get #clients(): Map<number, Client> {
    return new Map(
      [...this.#connections].flatMap(({ id, stage }) =>
        stage.name === 'seated' ? [[id, stage.client]] : [],
      ),
    );
  }

  #obey(connection: Connection, request: Request): void | Promise<void> {
    const { stage, peer } = connection;
    if (request.type === 'bye') return peer.close();
    if (stage.name === 'seated') return stage.client.obey(request);
    if (stage.name === 'known' && request.type === 'hello') return this.#admit(connection, request);
    if (stage.name !== 'unknown' || request.type !== 'authenticate') throw outOfTurn(request);
    if (stage.cookie && !timingSafeEqual(stage.cookie, request.cookie))
      throw new ClientError("its cookie is not this user's");
    connection.stage = { name: 'known' };
  }

  async #admit(connection: Connection, hello: Hello): Promise<void> {
    clearTimeout(connection.deadline);
    connection.stage = { name: 'opening', program: hello.program };
    if ([...this.#connections].filter((each) => !isStranger(each)).length > SERVER_LIMITS.clients)
      throw new ClientError(`there are ${SERVER_LIMITS.clients} clients already`);
    const log = (text: string): void => this.#report({ type: 'log', text });
    const offer = { devices: this.#devices, midi: this.#midi, onChange: () => this.#announce(), log };
    const client = await seat(connection.peer, hello, offer);
    if (!this.#connections.has(connection)) return client.close();
    connection.stage = { name: 'seated', client };
    log(`${client.status.name} has opened ${client.status.port}`);
    this.#announce();
  }

  #forget(connection: Connection, problem: string | null): void {
    const { stage, peer, deadline } = connection;
    const name =
      stage.name === 'seated' ? stage.client.status.name : stage.name === 'opening' ? stage.program : null;
    clearTimeout(deadline);
    this.#connections.delete(connection);
    for (const { peers } of this.#devices) peers.delete(peer);
    if (stage.name === 'seated') stage.client.close();
    if (problem !== null)
      this.#report({
        type: 'warn',
        text: `${name ?? 'A connection'} was closed: ${problem.replace(/\.$/, '')}.`,
      });
    else if (name !== null) this.#report({ type: 'log', text: `${name} has left` });
    if (stage.name === 'seated') this.#announce();
  }

  #announce(): void {
    this.#news ??= setTimeout(() => {
      this.#news = undefined;
      this.#report({
        type: 'clients',
        clients: [...this.#clients].map(([id, { status }]) => ({ id, ...status })),
      });
    }, NEWS_MS);
  }
}
