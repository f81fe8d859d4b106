import type { Client, Peer } from './peer.ts';
import { controlReply, controlsReply, type Control } from './replies.ts';
import { ClientError, outOfTurn, type Hello, type Request } from './requests.ts';
import type { Volumes } from './volumes.ts';

const MASTER_ADDRESS = 0;

const addressOf = (place: number | null): number => (place === null ? MASTER_ADDRESS : place + 1);

/** A program such as `sndioctl`, which lists, follows and moves the volumes of a device. */
export class ControlClient implements Client {
  readonly status: Client['status'];
  readonly #peer: Peer;
  readonly #hello: Hello;
  readonly #volumes: Volumes;
  #wants = { wantsList: false, wantsValues: false, isLong: false };
  /** Knobs that have moved in this turn of the event loop. Only where they end up is sent. */
  readonly #moved = new Set<number | null>();

  constructor(peer: Peer, hello: Hello, port: string, volumes: Volumes) {
    this.status = { name: hello.program, port, stream: null };
    this.#peer = peer;
    this.#hello = hello;
    this.#volumes = volumes;
    volumes.on('moved', this.#onMoved).on('named', this.#onNamed);
  }

  obey(request: Request): void {
    const { knobs } = this.#volumes;
    if (request.type === 'subscribe') {
      const hadList = this.#wants.wantsList;
      this.#wants = request;
      if (request.wantsList && !hadList) this.#describe([null, ...knobs.keys()]);
    } else if (request.type === 'control' && this.#hello.sends) {
      const { address, value } = request;
      if (address > knobs.length) throw new ClientError(`there is no control ${address}`);
      this.#volumes.set(address === MASTER_ADDRESS ? null : address - 1, value, 'control');
    } else throw outOfTurn(request);
  }

  close(): void {
    this.#volumes.off('moved', this.#onMoved).off('named', this.#onNamed);
  }

  readonly #onMoved = (place: number | null): void => {
    if (!this.#wants.wantsValues) return;
    if (this.#moved.size === 0) queueMicrotask(() => this.#sendValues());
    this.#moved.add(place);
  };

  readonly #onNamed = (place: number): void => {
    if (this.#wants.wantsList) this.#describe([place]);
  };

  #sendValues(): void {
    for (const place of this.#moved)
      this.#peer.send(controlReply(addressOf(place), this.#volumes.volumeAt(place)));
    this.#moved.clear();
  }

  #describe(places: readonly (number | null)[]): void {
    const controls = places.map((place): Control => {
      const [address, value] = [addressOf(place), this.#volumes.volumeAt(place)];
      if (place === null) return { address, value, group: '', name: 'output' };
      return { address, value, group: 'app', name: this.#volumes.knobs[place].name };
    });
    this.#peer.send(controlsReply(controls, this.#wants.isLong));
  }
}
