import type { AudioStream } from '../../devices/types.ts';
import type { Group } from '../../scheduler/group.ts';
import { MAX_THREADS, poolBits } from '../../scheduler/pace.ts';
import { isMonitored } from '../monitoring.ts';
import { OUTPUT_GROUP, type AudioReport, type LiveSettings } from '../protocol.ts';
import type { Player } from '../render/player.ts';
import { PAGES_AHEAD, listPagesAhead, pageFramesAt, ringFramesAt } from '../rings/page-ring.ts';
import { isUnheard, readsClips } from '../rings/span-log.ts';
import { Playhead } from './playhead.ts';

/** The horizon moves in steps, so that the strips get blocks that are worth a turn. */
const STEPS_PER_SECOND = 120;
/** After time was lost, the disk gets this long to find the new place. */
const SEEK_SECONDS = 1;
const EVERY_POOL_THREAD = poolBits(MAX_THREADS - 1);
const AS_IT_STARTS = { phase: 'rolling', isInPunch: true } as const;

export type StreamTiming = Pick<AudioStream, 'minLeadFrames' | 'maxFrames' | 'roundTripFrames'>;

/** Keeps the course of playback laid out a lead ahead of the device, and the threads at work on it. */
export class Pacer {
  readonly playhead: Playhead;
  settings: LiveSettings | null = null;
  /** What a review adds to the lead. */
  extraLeadFrames = 0;
  readonly #player: Player;
  readonly #sampleRate: number;
  readonly #pageFrames: number;
  readonly #stepFrames: number;
  #timing: StreamTiming = { minLeadFrames: 0, maxFrames: 0, roundTripFrames: 0 };
  #leadFrames = 0;
  /** The pages that a start needs. */
  #cuedPages = new Int32Array(1);
  /** The horizon when all the threads last had something to take up. Latencies are known once this is rendered. */
  #unsettledFrame = 0;
  /** The stream frame until which a search for the new place goes on, or null. */
  #seekEndFrame: number | null = null;
  #publishedPage = -1;
  #isRehearsed = true;

  constructor(sampleRate: number, player: Player, report: (report: AudioReport) => void) {
    this.#player = player;
    this.#sampleRate = sampleRate;
    this.#pageFrames = pageFramesAt(sampleRate);
    this.#stepFrames = Math.ceil(sampleRate / STEPS_PER_SECOND);
    this.playhead = new Playhead(sampleRate, player.spans, player.pace.horizon.load(), player.sharedClock, {
      latencyFrames: () => this.#output?.graph.outputs.latencyFrames ?? 0,
      preRollFrames: () => this.#preRollFrames,
      isReady: (timelineFrame) => this.#isReady(timelineFrame),
      pendingFrames: () => this.playhead.frame - this.#renderedFrame,
      report,
    });
  }

  /** The pool's work is fetched a block later, or a burst of blocks later, so long ones need more lead than was asked for. */
  setTiming(timing: StreamTiming, leadSeconds: number): void {
    const { minLeadFrames, maxFrames, roundTripFrames } = timing;
    const leastFrames = minLeadFrames + Math.max(minLeadFrames, maxFrames) + maxFrames + this.#stepFrames;
    this.#timing = timing;
    this.#leadFrames = Math.max(leastFrames, Math.round(leadSeconds * this.#sampleRate));
    this.#cuedPages = new Int32Array(
      Math.min(PAGES_AHEAD, 2 + Math.ceil(this.#leadFrames / this.#pageFrames)),
    );
    this.playhead.drainFrames = roundTripFrames + maxFrames;
  }

  get leadFrames(): number {
    return this.#leadFrames;
  }

  /** A stream frame that is yet to be laid out, and that will be in time. */
  freeStreamFrame(streamFrame: number): number {
    return Math.max(this.playhead.streamFrame, streamFrame + this.#leadFrames + this.#timing.maxFrames);
  }

  /** Call it when the groups have changed. */
  unsettle(): void {
    this.#unsettledFrame = this.playhead.frame;
  }

  /** Call it when a thread has been given code that it has never run. */
  askForRehearsal(): void {
    this.#isRehearsed = false;
  }

  /** One would leave a hole in a monitored input. Notes wait until it is over. */
  get owesRehearsal(): boolean {
    return !this.#isRehearsed && !this.settings?.monitoring.wetTracks.length;
  }

  /** Moves the horizon on, for a device whose latest block began at `streamFrame`. Returns false if time was lost. */
  moveOn(streamFrame: number, isQuiet: boolean): boolean {
    const { playhead } = this;
    const { pace, readiness } = this.#player;
    if (!readiness.isSettled) this.unsettle();
    const leadFrames = this.#leadFrames + this.extraLeadFrames;
    const endStreamFrame = streamFrame + leadFrames;
    if (this.#isRehearsalDue && isQuiet) {
      this.#isRehearsed = true;
      playhead.rehearse(endStreamFrame);
    }
    const isTimeless = isUnheard(playhead.phase);
    const isInTime = isTimeless || playhead.streamFrame >= streamFrame + this.#timing.minLeadFrames;
    const isAdrift = !isInTime || this.#seekEndFrame !== null;
    if (this.#output === undefined || (isAdrift && !this.#catchUp(endStreamFrame))) return isInTime;
    if (!isTimeless && !isAdrift && endStreamFrame - playhead.streamFrame < this.#stepFrames) return true;
    // Frames that wait to be rendered are late by now if there are many, but what is unheard has no time to be late for.
    const roomFrames = Math.min(ringFramesAt(this.#sampleRate), isTimeless ? Infinity : 2 * leadFrames);
    playhead.layOut(this.#renderedFrame + roomFrames, endStreamFrame, this.#pageFrames);
    pace.horizon.store(playhead.frame);
    pace.ring(EVERY_POOL_THREAD);
    return isInTime;
  }

  /**
   * Renders this thread's share, after a block of `frames` that ended at `streamFrame`. If a monitored strip on another
   * thread holds up the device's next block, it waits for half of that time at most, so it never falls behind the device.
   */
  work(streamFrame: number, frames: number): void {
    const player = this.#player;
    const { minLeadFrames } = this.#timing;
    for (let deadlineMs = 0; ;) {
      while (player.work());
      if (!this.#output?.isLive) return;
      const frame = this.#renderedFrame;
      const span = player.spans.spanAt(frame);
      const dueFrame = streamFrame + minLeadFrames - (span.streamFrame ?? Infinity) + span.frame;
      if (frame === this.playhead.frame || frame >= dueFrame) return;
      deadlineMs ||= performance.now() + (500 * frames) / this.#sampleRate;
      if (!player.pace.wait(0, Math.max(0, deadlineMs - performance.now()))) return;
    }
  }

  /** Tells the other threads where the device is, and the disk worker where the hindmost track reads. */
  publish(streamFrame: number): void {
    const { sharedClock, spans } = this.#player;
    let readFrame = this.playhead.readFrame;
    for (let frame = this.#renderedFrame; frame < this.playhead.frame; frame = spans.nextSpanAfter(frame)) {
      const span = spans.spanAt(frame);
      if (!readsClips(span.phase)) continue;
      readFrame = span.timelineFrame + frame - span.frame;
      break;
    }
    sharedClock.publish(streamFrame, readFrame, this.playhead.activeLoop);
    const page = Math.floor(readFrame / this.#pageFrames);
    if (page !== this.#publishedPage) sharedClock.ringBell();
    this.#publishedPage = page;
  }

  get #output(): Group | undefined {
    return this.#player.share.groupOf(OUTPUT_GROUP);
  }

  get #isRehearsalDue(): boolean {
    const { phase } = this.playhead;
    const isResting = phase === 'parked' || phase === 'cueing';
    return this.owesRehearsal && isResting && this.#player.readiness.isSettled;
  }

  get #renderedFrame(): number {
    return this.#output?.frame ?? this.playhead.frame;
  }

  /** A pre-roll would leave a hole in what a performer hears through effects. */
  get #preRollFrames(): number {
    if (this.settings === null) return 0;
    const { monitoring, recordingIds, preRollFrames } = this.settings;
    for (const track of monitoring.wetTracks)
      if (isMonitored(track, recordingIds.includes(track.id), AS_IT_STARTS)) return 0;
    return preRollFrames;
  }

  #isReady(timelineFrame: number): boolean {
    return this.#renderedFrame > this.#unsettledFrame && this.#hasPagesAt(timelineFrame);
  }

  #hasPagesAt(timelineFrame: number): boolean {
    listPagesAhead(this.#cuedPages, timelineFrame, this.playhead.activeLoop, this.#pageFrames);
    return this.#player.readiness.areFilled(this.#cuedPages);
  }

  /** Leaves out what can no longer be played in time. Returns whether the course can go on from there. */
  #catchUp(endStreamFrame: number): boolean {
    const { playhead } = this;
    if (this.#renderedFrame < playhead.frame) return false;
    this.#seekEndFrame ??= endStreamFrame + SEEK_SECONDS * this.#sampleRate;
    playhead.skipTo(endStreamFrame);
    const hasPages = !readsClips(playhead.phase) || this.#hasPagesAt(playhead.readFrame);
    if (hasPages || endStreamFrame >= this.#seekEndFrame) this.#seekEndFrame = null;
    return this.#seekEndFrame === null;
  }
}
