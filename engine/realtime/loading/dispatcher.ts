import { everyEffect } from '../../effects/nesting.ts';
import { insertsOf } from '../../graph/inserts.ts';
import type { PreparedEffects, StripPlan, Watch } from '../../graph/plan-types.ts';
import type { ScheduledGroup } from '../../scheduler/group.ts';
import { areEqual } from '../../session/diff.ts';
import { liveSettingsOf } from '../live-settings.ts';
import { pluggedIn, type DeviceDelays, type SendRings } from '../outboard/patchbay.ts';
import type { AudioCommand, DiskRequest, LiveSettings, NoteTrack } from '../protocol.ts';
import type { InputHistories } from '../rings/input-history.ts';
import { pageFramesAt, ringFramesAt, type PageMemory } from '../rings/page-ring.ts';
import type { Readiness } from '../rings/readiness.ts';
import type { Programme } from '../types.ts';
import { PageSupply } from './page-supply.ts';
import { Seater } from './seater.ts';
import { ShareSender, type ThreadLink } from './share-sender.ts';

/** The ways to the workers. */
export interface Workers {
  readonly sampleRate: number;
  readonly readiness: Readiness;
  readonly mostPoolThreads: number;
  readonly audio: ThreadLink & { send(command: AudioCommand): void };
  /** Is asked once for each thread, from 1 up. */
  startPoolThread(thread: number): ThreadLink;
  askDisk(request: DiskRequest): void;
}

/** All that decides what the workers do. */
export interface Playlist {
  readonly programme: Programme | null;
  /** The plan's strips, as far as they can be played yet. */
  readonly strips: readonly StripPlan[];
  readonly prepared: PreparedEffects;
  readonly watch: Watch | null;
  readonly recordingIds: readonly string[];
  readonly noteTracks: readonly NoteTrack[];
  readonly isStopped: boolean;
  readonly delays: DeviceDelays;
}

/** Shares a programme out among the workers, and tells each what has changed. */
export class Dispatcher {
  readonly pages: PageSupply;
  readonly #workers: Workers;
  readonly #seater: Seater;
  readonly #senders: ShareSender[];
  /** Each thread with each kind of work that it has had. */
  readonly #kinds = new Set<string>();
  #inputs: InputHistories = new Map();
  #sends: SendRings = new Map();
  #sentSettings: LiveSettings | null = null;

  constructor(workers: Workers) {
    const { sampleRate, readiness } = workers;
    this.#workers = workers;
    this.pages = new PageSupply(pageFramesAt(sampleRate), readiness, workers.askDisk);
    this.#seater = new Seater(workers.mostPoolThreads, ringFramesAt(sampleRate));
    this.#senders = [new ShareSender(0, workers.audio, readiness)];
  }

  dispatch(playlist: Playlist): void {
    const { programme, prepared, watch, recordingIds, noteTracks, isStopped } = playlist;
    const workers = this.#workers;
    const inserts = insertsOf({ strips: playlist.strips, sampleRate: workers.sampleRate });
    const delays = inserts.length > 0 ? playlist.delays : null;
    const strips = delays ? playlist.strips.map((strip) => pluggedIn(strip, delays)) : playlist.strips;
    const ready = noteTracks.filter(
      ({ id, isReady }) => isReady && strips.some((strip) => strip.id === id && strip.score),
    );
    const ofAudio = liveSettingsOf(programme, strips, recordingIds);
    const live = { ...ofAudio, isListening: ofAudio.isListening || ready.length > 0 };
    const { wetTracks } = live.monitoring;
    const groups = this.#seater.seat({
      strips,
      wetIds: [...wetTracks, ...ready].map(({ id }) => id),
      listened: watch?.listen?.strip ?? null,
      mayMove: isStopped,
    });
    this.pages.set(programme?.plan.feeds ?? []);
    this.#inputs = this.#ringsFor(
      [...wetTracks, ...inserts].flatMap(({ inputs }) => inputs),
      this.#inputs,
    );
    this.#sends = this.#ringsFor(
      inserts.flatMap(({ outputs }) => outputs),
      this.#sends,
    );
    for (let thread = this.#senders.length; thread <= this.#seater.poolSize; thread++)
      this.#senders.push(new ShareSender(thread, workers.startPoolThread(thread), workers.readiness));

    const settings = {
      tempo: live.tempo,
      meterCount: strips.length,
      delays,
      watch,
      wetTracks,
      recordingIds,
      noteTracks,
    };
    for (const [thread, sender] of this.#senders.entries()) {
      const own = groups.filter((group) => group.thread === thread);
      sender.send({
        groups: own,
        settings,
        pages: this.#pagesOf(own),
        inputs: this.#inputs,
        sends: this.#sends,
        prepared,
      });
    }
    if (this.#bringsNewWork(groups)) workers.audio.send({ type: 'rehearse' });
    if (!workers.audio.isUp || areEqual(live, this.#sentSettings)) return;
    this.#sentSettings = live;
    workers.audio.send({ type: 'settings', settings: live });
  }

  /** For a render thread that has died. The next dispatch tells its successor everything. */
  forget(thread: number): void {
    this.#seater.vacate(thread);
    this.#senders[thread].forget();
    if (thread === 0) this.#sentSettings = null;
  }

  #bringsNewWork(groups: readonly ScheduledGroup[]): boolean {
    const { size } = this.#kinds;
    for (const { thread, strips } of groups) {
      for (const { hasFeed, effects } of strips) {
        if (hasFeed) this.#kinds.add(`${thread}`);
        for (const { type } of everyEffect(effects)) this.#kinds.add(`${thread} ${type}`);
      }
    }
    return this.#kinds.size > size;
  }

  #pagesOf(groups: readonly ScheduledGroup[]): Map<string, PageMemory> {
    return new Map(
      groups
        .flatMap(({ strips }) => strips)
        .flatMap(({ id, hasFeed }) => {
          const ring = hasFeed && this.pages.ringOf(id);
          return ring ? [[id, ring] as const] : [];
        }),
    );
  }

  /** A short ring for each of some channels, which any thread can reach. */
  #ringsFor<Channel>(
    wanted: readonly Channel[],
    old: ReadonlyMap<Channel, Float32Array>,
  ): ReadonlyMap<Channel, Float32Array> {
    const channels = [...new Set(wanted)];
    if (areEqual(channels, [...old.keys()])) return old;
    const allocate = (): Float32Array =>
      new Float32Array(new SharedArrayBuffer(4 * ringFramesAt(this.#workers.sampleRate)));
    return new Map(channels.map((channel) => [channel, old.get(channel) ?? allocate()]));
  }
}
