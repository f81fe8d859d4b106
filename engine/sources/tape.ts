// What the stretcher is given of a bent source: its kit side by side, reversed, along its speed curve.
import { readPadded, type SeekableAudio } from '../dsp/listening/held-audio.ts';
import { varispeed } from '../dsp/resample/varispeed.ts';
import type { PlayableSource } from '../graph/plan-types.ts';
import { speedCurveOf } from '../session/bends/maps.ts';
import { hasSpeedCurve, ownDelayOf } from '../session/bends/names.ts';
import type { SourceRef } from '../session/types.ts';
import type { ReaderPool } from './reader-pool.ts';

/** A member of a kit, and its file at the session's rate and the source's speed. */
export interface Recording {
  readonly source: SourceRef;
  readonly base: PlayableSource;
}

const delayOf = ({ source }: Recording): number => Math.round(ownDelayOf(source));

export const kitFramesOf = (kit: readonly Recording[]): number =>
  Math.max(...kit.map((member) => delayOf(member) + member.base.frames));

/** Each recording's part of a list of channels that holds them all. */
export function channelsOfEach<Channel>(
  recordings: readonly Recording[],
  channels: readonly Channel[],
): Channel[][] {
  let first = 0;
  return recordings.map(({ base }) => channels.slice(first, (first += base.channelCount)));
}

export function sideBySide(
  recordings: readonly Recording[],
  inputFrames: number,
  sampleRate: number,
  pool: ReaderPool,
): SeekableAudio {
  const sounds = recordings.map(({ base }): Pick<SeekableAudio, 'inputFrames' | 'read'> => ({
    inputFrames: base.frames,
    read: (channels, start, frames) => pool.open(base).readAt(start, channels, 0, frames),
  }));
  return {
    sampleRate,
    inputFrames,
    channelCount: recordings.reduce((count, { base }) => count + base.channelCount, 0),
    read: (channels, start, frames) =>
      channelsOfEach(recordings, channels).forEach((own, index) =>
        readPadded(sounds[index], own, start - delayOf(recordings[index]), frames),
      ),
  };
}

function reversed(sound: SeekableAudio): SeekableAudio {
  return {
    ...sound,
    read(channels, start, frames) {
      sound.read(channels, sound.inputFrames - start - frames, frames);
      for (const channel of channels) channel.subarray(0, frames).reverse();
    },
  };
}

export function tapeFramesOf(source: SourceRef, kitFrames: number): number {
  return hasSpeedCurve(source)
    ? Math.round(speedCurveOf(source.speedCurve ?? []).frameAt(kitFrames))
    : kitFrames;
}

export function tapeOf(source: SourceRef, kit: SeekableAudio): SeekableAudio {
  const sound = source.reverse ? reversed(kit) : kit;
  return hasSpeedCurve(source) ? varispeed(sound, speedCurveOf(source.speedCurve ?? [])) : sound;
}
