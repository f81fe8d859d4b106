// A spectral repair cuts a clip into pieces that are still one recording, and are measured as one.
import type { SeekableAudio } from '../../dsp/listening/held-audio.ts';
import { clipEnd, clipName } from '../../session/clips.ts';
import type { Clip } from '../../session/types.ts';
import type { HeardClip } from './each-clip.ts';

/** Its `clip` spans all the pieces. */
export interface HeardRecording extends HeardClip {
  readonly pieces: readonly Clip[];
}

/** The halves of a plain split share a file, and a join that was edited has fades. */
function isSplice({ trackId, clip }: HeardClip, next: HeardClip): boolean {
  const hasFades = clip.fadeOut > 0 && clip.fadeOutAfter === 0;
  return (
    trackId === next.trackId &&
    clipEnd(clip) === next.clip.start &&
    clip.file !== next.clip.file &&
    clipName(clip) === clipName(next.clip) &&
    clip.gainDb === next.clip.gainDb &&
    !hasFades
  );
}

function oneAfterAnother(first: SeekableAudio, second: SeekableAudio): SeekableAudio {
  return {
    sampleRate: first.sampleRate,
    channelCount: Math.max(first.channelCount, second.channelCount),
    inputFrames: first.inputFrames + second.inputFrames,
    read(channels, startFrame, frames) {
      const early = Math.max(0, Math.min(frames, first.inputFrames - startFrame));
      for (const samples of channels) samples.fill(0, 0, frames);
      if (early > 0) first.read(channels, startFrame, early);
      const rest = channels.map((samples) => samples.subarray(early));
      if (early < frames) second.read(rest, startFrame + early - first.inputFrames, frames - early);
    },
  };
}

export function joinSplices(clips: readonly HeardClip[]): HeardRecording[] {
  const recordings: HeardRecording[] = [];
  for (const [index, heard] of clips.entries()) {
    const before = index > 0 && isSplice(clips[index - 1], heard) ? recordings.pop() : undefined;
    recordings.push(
      before === undefined
        ? { ...heard, pieces: [heard.clip] }
        : {
            trackId: heard.trackId,
            clip: { ...before.clip, length: before.clip.length + heard.clip.length },
            pieces: [...before.pieces, heard.clip],
            use: (work) => before.use((first) => heard.use((second) => work(oneAfterAnother(first, second)))),
          },
    );
  }
  return recordings;
}
