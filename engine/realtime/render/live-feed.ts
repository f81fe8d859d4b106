import { MAX_BLOCK_FRAMES, Ramp } from '../../dsp/ramp.ts';
import { Random } from '../../dsp/random.ts';
import type { NoteEvents } from '../../effects/note-events.ts';
import { clearChannels, type Channels } from '../../graph/channels.ts';
import type { TrackFeed } from '../../graph/graph.ts';
import { allocateChannels, unscoped } from '../../kernels/memory.ts';
import { isDeviceInput } from '../../session/sub-devices.ts';
import { isMonitored } from '../monitoring.ts';
import type { FeedSettings, MonitoredTrack } from '../protocol.ts';
import type { InputHistories } from '../rings/input-history.ts';
import type { MonitorClock } from '../rings/monitor-clock.ts';
import type { PageMemory } from '../rings/page-ring.ts';
import { readsClips, type LiveSpan, type Phase, type SpanLog } from '../rings/span-log.ts';
import { FADE_FRAMES, jumpTo } from './fades.ts';
import { InputPicker } from './input-picker.ts';
import { LiveNoteFeed } from './note-feed.ts';
import { PageReader } from './page-reader.ts';

interface Lane {
  readonly pages: PageReader;
  readonly spare: Channels;
  readonly clipGain: Ramp;
  readonly monitorGain: Ramp;
  /** Set if the track is monitored through its strip. */
  monitored: MonitoredTrack | undefined;
  /** These two stay while the monitor fades out. */
  lastMonitored: MonitoredTrack | undefined;
  inputs: readonly (Float32Array | undefined)[];
  isRecording: boolean;
  /** Whether the next frame of clips is a start's first, which is not faded in. */
  isAtStart: boolean;
}

const sparesByChannelCount: Channels[] = [];

/** Gives each of a thread's tracks its clips from the disk worker and, while it is monitored, its inputs. */
export class LiveFeed implements TrackFeed {
  /** Set when the disk was too slow. */
  hasStarved = false;
  readonly #spans: SpanLog;
  readonly #monitorClock: MonitorClock;
  readonly #notes: LiveNoteFeed;
  readonly #picker = new InputPicker();
  readonly #random = new Random();
  readonly #lanes = new Map<string, Lane>();

  constructor(spans: SpanLog, monitorClock: MonitorClock) {
    this.#spans = spans;
    this.#monitorClock = monitorClock;
    this.#notes = new LiveNoteFeed(spans, monitorClock);
  }

  /** `pages` has the rings that are new. Null removes one. */
  set(pages: ReadonlyMap<string, PageMemory | null>, settings: FeedSettings, inputs: InputHistories): void {
    this.#notes.set(settings.noteTracks);
    for (const [id, memory] of pages) {
      if (memory) this.#lanes.set(id, createLane(memory));
      else this.#lanes.delete(id);
    }
    for (const [id, lane] of this.#lanes) {
      lane.isRecording = settings.recordingIds.includes(id);
      lane.monitored = settings.wetTracks.find((track) => track.id === id);
      if (!lane.monitored) continue;
      lane.lastMonitored = lane.monitored;
      lane.inputs = lane.monitored.inputs.map((channel) => inputs.get(channel));
    }
  }

  /** A block lies within one page, and a monitored track waits for its input. */
  framesReady(trackId: string, frame: number): number {
    const lane = this.#lanes.get(trackId);
    if (lane === undefined) return Infinity;
    const span = this.#spans.spanAt(frame);
    const { pageFrames } = lane.pages.ring.shared;
    const inPage = readsPages(span.phase)
      ? pageFrames - (timelineFrameOf(span, frame) % pageFrames)
      : Infinity;
    const isListening = isMonitored(lane.monitored, lane.isRecording, span) || !lane.monitorGain.restsAt(0);
    if (!isListening || span.streamFrame === null)
      return Math.min(inPage, this.#notes.framesReady(trackId, frame));
    return Math.min(inPage, this.#monitorClock.endFrame.load() - this.#inputFrameOf(span, frame));
  }

  read(trackId: string, channels: Channels, frame: number, frames: number): boolean {
    const lane = this.#lanes.get(trackId);
    const span = this.#spans.spanAt(frame);
    const isRehearsal = span.phase === 'rehearsing';
    let isSounding = false;
    if (lane?.spare.length === channels.length && aimClips(lane, span, frame)) {
      isSounding = lane.pages.read(channels, timelineFrameOf(span, frame), frames);
      this.hasStarved ||= lane.pages.hasStarved && !isRehearsal;
      lane.pages.hasStarved = false;
      lane.clipGain.applyTo(channels, frames);
    } else {
      lane?.pages.reset();
      clearChannels(channels, frames);
    }
    if (isRehearsal) this.#fillWithNoise(channels, frames);
    return isSounding || isRehearsal;
  }

  scoredFrames(trackId: string, frame: number, lateFrames: number, frames: number): number {
    return this.#notes.scoredFrames(trackId, frame, lateFrames, frames);
  }

  addNotes(trackId: string, events: NoteEvents, frame: number, frames: number): void {
    this.#notes.addNotes(trackId, events, frame, frames);
  }

  addInput(trackId: string, channels: Channels, frame: number, frames: number): boolean {
    const lane = this.#lanes.get(trackId);
    if (lane?.spare.length !== channels.length || lane.lastMonitored === undefined) return false;
    const span = this.#spans.spanAt(frame);
    if (span.resetFrame === frame) jumpTo(lane.monitorGain, 0);
    lane.monitorGain.moveTo(isMonitored(lane.monitored, lane.isRecording, span) ? 1 : 0, FADE_FRAMES);
    if (lane.monitorGain.restsAt(0)) return false;

    const picker = this.#picker;
    picker.clear();
    for (let index = 0; index < lane.inputs.length; index++) {
      const history = lane.inputs[index];
      const input = lane.lastMonitored.inputs[index];
      if (history && (!isDeviceInput(input) || input < this.#monitorClock.channelCount))
        picker.pick(history, this.#inputFrameOf(span, frame), 1, frames);
    }
    picker.writeTo(lane.spare, frames, lane.lastMonitored.speakerMask);
    for (let index = 0; index < channels.length; index++)
      lane.monitorGain.add(channels[index].byteOffset, lane.spare[index].byteOffset, frames);
    lane.monitorGain.advance(frames);
    return true;
  }

  #fillWithNoise(channels: Channels, frames: number): void {
    for (const channel of channels) {
      for (let frame = 0; frame < frames; frame++) channel[frame] = 0.25 * this.#random.nextBipolar();
    }
  }

  #inputFrameOf(span: LiveSpan, frame: number): number {
    return (span.streamFrame ?? 0) + (frame - span.frame) - this.#monitorClock.delayFrames;
  }
}

/** A rehearsal reads them too, as V8 throws its optimised code away at the first branch that it has not seen taken. */
const readsPages = (phase: Phase): boolean => readsClips(phase) || phase === 'rehearsing';

const timelineFrameOf = (span: LiveSpan, frame: number): number => span.timelineFrame + (frame - span.frame);

/** Sets the gain of a lane's clips going, and returns whether they can be heard. */
function aimClips(lane: Lane, { phase, isInPunch, resetFrame }: LiveSpan, frame: number): boolean {
  if (resetFrame === frame || phase === 'counting') {
    lane.isAtStart = phase !== 'parked' && phase !== 'cueing';
    lane.pages.reset();
  }
  const gain = readsPages(phase) && phase !== 'fading' && !(lane.isRecording && isInPunch) ? 1 : 0;
  if (lane.isAtStart || !readsPages(phase)) jumpTo(lane.clipGain, gain);
  else lane.clipGain.moveTo(gain, FADE_FRAMES);
  lane.isAtStart &&= phase === 'counting';
  return !lane.clipGain.restsAt(0);
}

function createLane(memory: PageMemory): Lane {
  const { channelCount } = memory;
  const spare = (sparesByChannelCount[channelCount] ??= unscoped(() =>
    allocateChannels(channelCount, MAX_BLOCK_FRAMES),
  ));
  return {
    pages: new PageReader(memory, spare),
    spare,
    clipGain: new Ramp(0),
    monitorGain: new Ramp(0),
    monitored: undefined,
    lastMonitored: undefined,
    inputs: [],
    isRecording: false,
    isAtStart: false,
  };
}
