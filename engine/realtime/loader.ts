import { effectDefinition } from '../effects/registry.ts';
import type { EffectPlan, FeedPlan, Plan, PreparedEffects } from '../graph/plan-types.ts';
import { changedFeeds, graphUpdate } from '../graph/update.ts';
import { areEqual } from '../session/diff.ts';
import type { AudioLink } from './audio-link.ts';
import { liveSettingsOf } from './live-settings.ts';
import type { DiskFeed, DiskReport, DiskRequest, LiveSettings, WorkerSetup } from './protocol.ts';
import { PageRing, pageFramesAt, type PageMemory } from './rings/page-ring.ts';
import { SharedClock } from './rings/shared-clock.ts';
import { SupervisedWorker } from './supervised-worker.ts';
import type { Programme } from './types.ts';

const needsPreparing = ({ type }: EffectPlan): boolean => effectDefinition(type).prepare !== undefined;

/** Tells the disk and audio workers what has changed in the programme. */
export class Loader {
  /** Counts the programmes, so that a start can wait for the latest. */
  revision = 0;
  readonly #audio: AudioLink;
  readonly #clock: SharedClock;
  readonly #disk: SupervisedWorker<DiskRequest, DiskReport>;
  readonly #emptyPlan: Plan;
  readonly #rings = new Map<string, PageRing>();
  #programme: Programme | null = null;
  #prepared: PreparedEffects = new Map();
  #isPreparing = false;
  #diskPlan: Plan | null = null;
  #sent: { plan: Plan; settings: LiveSettings; prepared: PreparedEffects } | null = null;

  constructor(setup: WorkerSetup, audio: AudioLink, warn: (text: string) => void) {
    this.#audio = audio;
    this.#clock = new SharedClock(setup.clock);
    this.#emptyPlan = { sampleRate: setup.sampleRate, tempoBpm: 120, endFrame: 0, feeds: [], strips: [] };
    this.#disk = new SupervisedWorker('disk', {
      options: () => ({ workerData: setup }),
      onReport: (report) =>
        report.type === 'problem' ? warn(report.text) : this.#onPrepared(report.prepared),
      onCrash: (problem, isRepeat) =>
        isRepeat || warn(`The disk reader stopped (${problem}) and is restarting.`),
      onRestart: () => {
        this.#diskPlan = null;
        this.#isPreparing = false;
        this.#flush();
      },
    });
    audio.on('restart', () => {
      this.#sent = null;
      this.#flush();
    });
  }

  load(programme: Programme | null): void {
    this.#programme = programme;
    this.revision++;
    this.#flush();
  }

  close(): Promise<void> {
    return this.#disk.close();
  }

  #onPrepared(prepared: PreparedEffects): void {
    this.#isPreparing = false;
    this.#prepared = new Map([...this.#prepared, ...prepared]);
    this.#flush();
  }

  /** The old plan plays on until the new one's effects are prepared. */
  #flush(): void {
    if (this.#isPreparing) return;
    const plan = this.#programme?.plan ?? this.#emptyPlan;
    const isUnprepared = (effect: EffectPlan): boolean =>
      needsPreparing(effect) && !this.#prepared.has(effect.shape);
    const strips = plan.strips
      .filter(({ effects }) => effects.some(isUnprepared))
      .map((strip) => ({ ...strip, effects: strip.effects.filter(isUnprepared) }));
    this.#isPreparing = strips.length > 0;
    if (this.#isPreparing) return this.#askDisk({ type: 'prepare', strips });
    this.#dropUnusedPreparations(plan);
    this.#tellAudio(plan, this.#tellDisk(plan));
  }

  #dropUnusedPreparations({ strips }: Plan): void {
    if (this.#prepared.size === 0) return;
    const shapes = new Set(strips.flatMap(({ effects }) => effects.map(({ shape }) => shape)));
    const used = [...this.#prepared].filter(([shape]) => shapes.has(shape));
    if (used.length < this.#prepared.size) this.#prepared = new Map(used);
  }

  /** Returns the rings that have come or gone. */
  #tellDisk(plan: Plan): Map<string, PageMemory | null> {
    const ids = new Set(plan.feeds.map(({ trackId }) => trackId));
    const removed = [...this.#rings.keys()].filter((id) => !ids.has(id));
    const news = new Map<string, PageMemory | null>(removed.map((id) => [id, null]));
    for (const id of removed) this.#rings.delete(id);
    const feedFor = (feed: FeedPlan): DiskFeed => {
      let ring = this.#rings.get(feed.trackId);
      if (ring?.shared.channelCount !== feed.channelCount) {
        ring = PageRing.allocate(feed.channelCount, pageFramesAt(plan.sampleRate));
        this.#rings.set(feed.trackId, ring);
        news.set(feed.trackId, ring.shared);
      }
      return { plan: feed, edition: ++ring.latestEdition, ring: ring.shared };
    };
    const changed = changedFeeds(this.#diskPlan, plan).map(feedFor);
    this.#diskPlan = plan;
    if (changed.length + removed.length > 0) this.#askDisk({ type: 'feeds', changed, removed });
    return news;
  }

  #tellAudio(plan: Plan, newRings: ReadonlyMap<string, PageMemory | null>): void {
    const sent = this.#sent;
    const settings = liveSettingsOf(this.#programme);
    const prepared = this.#prepared;
    const rings = sent ? newRings : new Map([...this.#rings].map(([id, { shared }]) => [id, shared]));
    const command = {
      type: 'programme',
      revision: this.revision,
      update: graphUpdate(sent?.plan ?? null, plan),
      settings: areEqual(sent?.settings, settings) ? null : settings,
    } as const;
    if (rings.size === 0 && sent?.prepared === prepared) this.#audio.send(command);
    else this.#audio.sendParcel({ ...command, rings, prepared });
    this.#sent = { plan, settings, prepared };
  }

  #askDisk(request: DiskRequest): void {
    this.#disk.post(request);
    this.#clock.ringBell();
  }
}
