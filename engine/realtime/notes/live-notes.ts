import { NOTE_ON } from '../../effects/note-events.ts';
import { describeError } from '../../errors.ts';
import { KEYS, wireOf } from '../../graph/notes/wires.ts';
import { data1Of, data2Of, kindOf } from '../../session/notes/messages.ts';
import type { Track } from '../../session/types.ts';
import type { NoteTrack } from '../protocol.ts';
import { NoteQueue } from '../rings/note-queue.ts';
import type { EngineEvent, HeldKey, NotePort, Programme } from '../types.ts';
import type { NoteClock } from './note-clock.ts';
import { NoteHistory } from './note-history.ts';
import { NoteTake, TICK_MS } from './note-take.ts';
import { NoteSender } from './sender.ts';

const TICKS_PER_PICTURE = 3;

export interface LiveNotesHost {
  readonly sampleRate: number;
  readyIds(): readonly string[];
  ports(): ReadonlyMap<string, NotePort>;
  /** A silent mix may be asleep. */
  wake(): void;
  /** `noteTracks` has changed, and no edit is the cause. */
  onTracks(): void;
  emit(event: EngineEvent): void;
}

interface Lane {
  readonly serial: number;
  readonly queue: NoteQueue;
  readonly history: NoteHistory;
}

/** The main thread's side of note tracks: it passes on what is played, records it, and sends tracks to their ports. */
export class LiveNotes {
  readonly sender: NoteSender;
  readonly #clock: NoteClock;
  readonly #host: LiveNotesHost;
  #programme: Programme | null = null;
  #lanes = new Map<string, Lane>();
  #laneCount = 0;
  #recording: { readonly take: NoteTake; readonly before: Track[]; readonly timer: NodeJS.Timeout } | null =
    null;

  constructor(clock: NoteClock, host: LiveNotesHost) {
    this.#clock = clock;
    this.#host = host;
    this.sender = new NoteSender(
      clock,
      (trackId, frame) => this.#recording?.take.replaces(trackId, frame) ?? false,
    );
  }

  get isRecording(): boolean {
    return this.#recording !== null;
  }

  get isAnyArmed(): boolean {
    return this.#tracks.some(({ armed }) => armed);
  }

  get hasTracks(): boolean {
    return this.#lanes.size > 0;
  }

  /** Call it when `readyIds` or `ports` has changed. */
  refresh(): void {
    this.load(this.#programme);
    this.#host.onTracks();
  }

  /** For the threads that render. */
  get noteTracks(): NoteTrack[] {
    const readyIds = this.#host.readyIds();
    return [...this.#lanes].map(([id, { serial, queue }]) => ({
      id,
      serial,
      memory: queue.memory,
      isReady: readyIds.includes(id),
      isReplaced: this.#recording?.take.replaces(id) ?? false,
    }));
  }

  /** A track that is armed during a take joins it. One that is disarmed keeps what it has. */
  load(programme: Programme | null): void {
    const kept = programme?.folder === this.#programme?.folder ? this.#lanes : new Map<string, Lane>();
    const makeLane = (): Lane => ({
      serial: ++this.#laneCount,
      queue: new NoteQueue(),
      history: new NoteHistory(this.#clock, this.#host.sampleRate),
    });
    this.#programme = programme;
    this.#lanes = new Map(this.#tracks.map(({ id }) => [id, kept.get(id) ?? makeLane()]));
    this.sender.load(programme, this.#host.ports());
    if (this.#recording && programme) this.#recording.take.session = programme.session;
    this.#admitArmedTracks();
  }

  play(trackId: string, message: number, isPerformed: boolean): void {
    const lane = this.#lanes.get(trackId);
    if (lane === undefined) return;
    // Before all else, so that nothing which holds this thread up moves the note.
    const heardFrame = this.#clock.heardStreamFrame;
    lane.queue.write(this.#clock.arrivingStreamFrame, message);
    this.sender.playLive(trackId, message);
    if (!this.#host.readyIds().includes(trackId)) this.#host.wake();
    if (!isPerformed) return;
    lane.history.add(message, heardFrame);
    this.#recording?.take.add(trackId, message, heardFrame);
    if (wireOf(message) < KEYS) this.#host.emit({ type: 'keys', keys: this.#heldKeys });
  }

  /** `begin` starts the transport, if it is not running. If it throws, there is no take. */
  record(begin: () => unknown): void {
    if (this.#programme === null) return;
    const take = new NoteTake(this.#programme, this.#clock, this.#host.emit);
    let tickCount = 0;
    const timer = setInterval(() => {
      take.tick();
      if (++tickCount % TICKS_PER_PICTURE === 0) this.#host.emit({ type: 'notes', clips: take.growingClips });
    }, TICK_MS);
    this.#recording = { take, before: [], timer };
    this.#admitArmedTracks();
    this.#host.onTracks();
    try {
      begin();
      take.follow(this.#clock.run?.run ?? null);
    } catch (error) {
      void this.finish();
      throw error;
    }
  }

  async finish(): Promise<void> {
    const recording = this.#recording;
    if (recording === null) return;
    this.#recording = null;
    clearInterval(recording.timer);
    for (const track of recording.before) this.#lanes.get(track.id)?.history.noteKept(track);
    const ended = recording.take.end().catch((error: unknown) => {
      const text = `The notes are on the disk, and will be back when the session is next opened: ${describeError(error)}`;
      this.#host.emit({ type: 'notice', level: 'error', text });
    });
    this.#host.emit({ type: 'notes', clips: {} });
    this.#host.onTracks();
    await ended;
  }

  /** Returns whether there was anything to capture. */
  capture(restFrame: number): boolean {
    const session = this.#programme?.session;
    const edits = this.#tracks.flatMap((track) => {
      const history = this.#lanes.get(track.id)?.history;
      const own = (session && history?.capture(session, track, restFrame)) ?? [];
      if (own.length > 0) history?.noteKept(track);
      return own;
    });
    if (edits.length > 0)
      this.#host.emit({
        type: 'recorded',
        edit: { type: 'batch', label: 'Capture', edits },
        acknowledge() {},
      });
    return edits.length > 0;
  }

  async close(): Promise<void> {
    const finished = this.finish();
    this.load(null);
    await finished;
  }

  get #tracks(): Track[] {
    return this.#programme?.session.tracks.filter(({ instrument }) => instrument) ?? [];
  }

  get #heldKeys(): HeldKey[] {
    return [...this.#lanes].flatMap(([track, { history }]) =>
      history.held
        .filter((message) => kindOf(message) === NOTE_ON)
        .map((message) => ({ track, key: data1Of(message), velocity: data2Of(message) })),
    );
  }

  #admitArmedTracks(): void {
    if (this.#recording === null) return;
    const { take, before } = this.#recording;
    for (const track of this.#tracks) {
      const { id, name, armed, noteRecordMode: mode } = track;
      if (!armed || take.tracks.some((other) => other.id === id)) continue;
      before.push(track);
      take.admit({ id, name, mode }, this.#lanes.get(id)?.history.held ?? []);
    }
  }
}
