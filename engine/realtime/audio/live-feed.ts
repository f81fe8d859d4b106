import { MAX_BLOCK_FRAMES, Ramp } from '../../dsp/ramp.ts';
import { clearChannels, remix, type Channels } from '../../graph/channels.ts';
import type { TrackFeed } from '../../graph/graph.ts';
import { allocateChannels, unscoped } from '../../kernels/memory.ts';
import type { LiveTrack } from '../protocol.ts';
import type { PageMemory } from '../rings/page-ring.ts';
import type { DeviceInputs } from './device-inputs.ts';
import { PageReader } from './page-reader.ts';
import { FADE_FRAMES, jumpTo, type Playhead } from './playhead.ts';
import type { Rehearsal } from './rehearsal.ts';

interface Lane {
  readonly pages: PageReader;
  readonly spare: Channels;
  readonly clipGain: Ramp;
  readonly monitorGain: Ramp;
  live: LiveTrack | undefined;
  /** They stay while the monitor fades out. */
  inputs: readonly number[];
  isRecording: boolean;
}

const sparesByChannelCount: Channels[] = [];

/** Gives each track its clips from the disk worker and, while it is monitored, its inputs. */
export class LiveFeed implements TrackFeed {
  /** Set when the disk was too slow. */
  hasStarved = false;
  /** Whether any track is armed or monitored. */
  isListening = false;
  readonly #inputs: DeviceInputs;
  readonly #playhead: () => Playhead;
  readonly #rehearsal: Rehearsal;
  readonly #lanesById = new Map<string, Lane>();
  #lanes: Lane[] = [];
  #liveTracks: readonly LiveTrack[] = [];
  #recordingIds: readonly string[] = [];

  constructor(inputs: DeviceInputs, playhead: () => Playhead, rehearsal: Rehearsal) {
    this.#rehearsal = rehearsal;
    this.#inputs = inputs;
    this.#playhead = playhead;
  }

  setRings(rings: ReadonlyMap<string, PageMemory | null>): void {
    for (const [id, memory] of rings) {
      if (memory) this.#lanesById.set(id, createLane(memory));
      else this.#lanesById.delete(id);
    }
    this.#lanes = [...this.#lanesById.values()];
    this.#assignRoles();
  }

  setLiveTracks(tracks: readonly LiveTrack[]): void {
    this.#liveTracks = tracks;
    this.isListening = tracks.length > 0;
    this.#assignRoles();
  }

  setRecording(trackIds: readonly string[]): void {
    this.#recordingIds = trackIds;
    this.#assignRoles();
  }

  isReady(pages: Int32Array): boolean {
    for (let index = 0; index < this.#lanes.length; index++) {
      if (!this.#lanes[index].pages.isReady(pages)) return false;
    }
    return true;
  }

  reset(): void {
    const { isInPunch } = this.#playhead();
    for (const lane of this.#lanes) {
      lane.pages.reset();
      jumpTo(lane.clipGain, lane.isRecording && isInPunch ? 0 : 1);
      jumpTo(lane.monitorGain, 0);
    }
  }

  read(trackId: string, channels: Channels, frame: number, frames: number): boolean {
    if (this.#rehearsal.isRunning) return this.#rehearsal.fill(channels, frames);
    const lane = this.#lanesById.get(trackId);
    if (lane?.spare.length !== channels.length) {
      clearChannels(channels, frames);
      return false;
    }
    const playhead = this.#playhead();
    const isTaking = lane.isRecording && playhead.isInPunch;
    const mode = lane.live?.monitor;
    const isMonitored = mode === 'on' || (mode === 'auto' && (isTaking || !playhead.isRolling));
    lane.clipGain.moveTo(isTaking ? 0 : 1, FADE_FRAMES);
    lane.monitorGain.moveTo(isMonitored ? 1 : 0, FADE_FRAMES);

    const hasClips = this.#readClips(lane, playhead, channels, frame, frames);
    if (lane.monitorGain.restsAt(0) || lane.inputs.length === 0) return hasClips;
    remix(lane.spare, this.#inputs.span(lane.inputs, frames), frames);
    for (let index = 0; index < channels.length; index++)
      lane.monitorGain.add(channels[index].byteOffset, lane.spare[index].byteOffset, frames);
    lane.monitorGain.advance(frames);
    return true;
  }

  #readClips(lane: Lane, playhead: Playhead, channels: Channels, frame: number, frames: number): boolean {
    if (!playhead.isReadingClips || lane.clipGain.restsAt(0)) {
      lane.pages.reset();
      lane.clipGain.settle();
      clearChannels(channels, frames);
      return false;
    }
    const isSounding = lane.pages.read(channels, frame, frames);
    this.hasStarved ||= lane.pages.hasStarved;
    lane.pages.hasStarved = false;
    lane.clipGain.applyTo(channels, frames);
    for (let index = 0; !playhead.clipGain.restsAt(1) && index < channels.length; index++)
      playhead.clipGain.scale(channels[index].byteOffset, channels[index].byteOffset, frames);
    return isSounding;
  }

  #assignRoles(): void {
    const liveById = new Map(this.#liveTracks.map((track) => [track.id, track]));
    for (const [id, lane] of this.#lanesById) {
      lane.live = liveById.get(id);
      lane.inputs = lane.live?.inputs ?? lane.inputs;
      lane.isRecording = this.#recordingIds.includes(id);
    }
  }
}

function createLane(memory: PageMemory): Lane {
  const { channelCount } = memory;
  const spare = (sparesByChannelCount[channelCount] ??= unscoped(() =>
    allocateChannels(channelCount, MAX_BLOCK_FRAMES),
  ));
  const gains = { clipGain: new Ramp(1), monitorGain: new Ramp(0) };
  return {
    pages: new PageReader(memory, spare),
    spare,
    ...gains,
    live: undefined,
    inputs: [],
    isRecording: false,
  };
}
