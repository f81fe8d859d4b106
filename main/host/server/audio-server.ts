import type { Programme, RealtimeEngine } from '../../../engine/realtime/types.ts';
import { areEqual } from '../../../engine/session/diff.ts';
import { trackSubDevicesOf } from '../../../engine/session/sub-devices.ts';
import type { DeviceSpec, ServerReport } from '../../../engine/sndiod/types.ts';
import type { ServerSettings, ServerStatus } from '../api.ts';
import { log } from '../log.ts';
import type { OfferedInput } from '../midi/note-ports.ts';
import type { Publisher } from '../publisher.ts';
import { PatchSupply } from './patch-supply.ts';
import { ServerLink } from './server-link.ts';

export const SERVER_OFF: ServerStatus = { isListening: false, problem: null, warning: null, clients: [] };
const FIRST_THRU_BOX = 'midithru/0';

/** The app's audio server. It stands between the desk and the engine, and adds its patches to whatever is loaded. */
export class AudioServer {
  /** Makes a thru box an input of the note tracks. */
  offerMidiInput: ((name: string) => OfferedInput) | undefined;
  readonly #engine: RealtimeEngine;
  readonly #publisher: Publisher;
  readonly #supply = new PatchSupply();
  readonly #thruBoxes = new Map<string, OfferedInput | undefined>();
  #running: { readonly link: ServerLink; readonly settings: ServerSettings } | null = null;
  #programme: Programme | null = null;
  #changes: Promise<void> = Promise.resolve();

  constructor(engine: RealtimeEngine, publisher: Publisher) {
    this.#engine = engine;
    this.#publisher = publisher;
  }

  load(programme: Programme | null): void {
    this.#programme = programme;
    const { server, transport } = this.#publisher.state;
    const isUp = this.#running !== null && server.problem === null;
    const isRecording = transport.state === 'recording' || transport.state === 'count-in';
    const patched = this.#supply.follow(isUp ? programme : null, this.#recordedNames, isRecording);
    this.#engine.load(patched ?? programme);
    this.#running?.link.setDevices(this.#devicesFor(this.#running.settings));
  }

  /** Follows the settings. It resolves once the server listens, has failed to, or has stopped. */
  configure(): Promise<void> {
    return this.#become(() => this.#publisher.state.settings.server);
  }

  setVolume(client: number, volume: number): void {
    this.#running?.link.setVolume(client, volume);
  }

  takePeaks(): Readonly<Record<number, number>> {
    return this.#running?.link.takePeaks() ?? {};
  }

  close(): Promise<void> {
    return this.#become(() => null);
  }

  get #recordedNames(): string[] {
    const { clients } = this.#publisher.state.server;
    return [
      ...new Set(clients.flatMap(({ port, stream }) => (stream?.records ? port.replace('snd/', '') : []))),
    ];
  }

  #devicesFor({ bufferMs }: ServerSettings): DeviceSpec[] {
    const { settings, device } = this.#publisher.state;
    return this.#supply.devicesFor(
      settings.device,
      this.#programme?.session.sampleRate ?? device.sampleRate,
      bufferMs,
    );
  }

  #become(wanted: () => ServerSettings | null): Promise<void> {
    return (this.#changes = this.#changes.then(async () => {
      const settings = wanted();
      const isAsWanted =
        areEqual(settings, this.#running?.settings) && this.#publisher.state.server.problem === null;
      if (this.#running && !isAsWanted) await this.#stop(this.#running.link);
      else if (this.#running) return this.load(this.#programme);
      if (!settings?.enabled) return;
      this.#supply.follow(this.#programme, []);
      const link = new ServerLink(settings.unit, this.#devicesFor(settings), (report) =>
        this.#onReport(report),
      );
      this.#running = { link, settings };
      this.load(this.#programme);
      await link.started;
    }));
  }

  async #stop(link: ServerLink): Promise<void> {
    await link.close();
    this.#running = null;
    this.#closeThruBoxes();
    this.#publisher.update({ server: SERVER_OFF });
    this.load(this.#programme);
  }

  #update(changes: Partial<ServerStatus>): void {
    const bearing = (): unknown => [this.#recordedNames, this.#publisher.state.server.problem];
    const before = bearing();
    this.#publisher.update({ server: { ...this.#publisher.state.server, ...changes } });
    if (!areEqual(before, bearing())) this.load(this.#programme);
  }

  /** Of the 16, only the first and those that have been used are listed. */
  #thruBox(port: string): OfferedInput | undefined {
    if (!this.#thruBoxes.has(port)) this.#thruBoxes.set(port, this.offerMidiInput?.(port));
    return this.#thruBoxes.get(port);
  }

  #closeThruBoxes(): void {
    for (const input of this.#thruBoxes.values()) input?.close();
    this.#thruBoxes.clear();
  }

  #onReport(report: ServerReport): void {
    switch (report.type) {
      case 'ready':
        this.#thruBox(FIRST_THRU_BOX);
        return this.#update({ isListening: true, problem: null });
      case 'failed':
        this.#closeThruBoxes();
        if (this.#programme) this.#engine.markBreakIn(trackSubDevicesOf(this.#programme.session));
        this.#publisher.notify({ level: 'warning', text: `Other programs cannot connect. ${report.text}` });
        return this.#update({ ...SERVER_OFF, problem: report.text });
      case 'clients':
        return this.#listClients(report.clients);
      case 'midi':
        if (report.message) this.#thruBox(report.port)?.receive(report.message);
        else this.#thruBox(report.port)?.release();
        return;
      case 'break':
        this.#engine.markBreakIn(report.subDevices);
        return this.#warn(`The sound broke up on snd/${report.subDevices[0]}. A longer buffer may help.`);
      case 'warn':
        return this.#warn(report.text);
    }
  }

  /** A warning stays until a client gets in, which is how most of them are put right. */
  #listClients(clients: ServerStatus['clients']): void {
    const { clients: before, warning } = this.#publisher.state.server;
    for (const { port } of clients) if (port.startsWith('midithru/')) this.#thruBox(port);
    this.#update({ clients, warning: clients.length > before.length ? null : warning });
  }

  /** Another program can cause these at will, so they stay in the panel and the log. */
  #warn(warning: string): void {
    if (warning !== this.#publisher.state.server.warning) log('warning', warning);
    this.#update({ warning });
  }
}
