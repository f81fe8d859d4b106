// Tasks that listen to clips and change only their settings.
import { dbToGain, gainToDb } from '../../dsp/units.ts';
import type { SeekableAudio } from '../../dsp/listening/held-audio.ts';
import { kernels } from '../../kernels/instance.ts';
import type { Edit } from '../../session/edits/types.ts';
import { STRIP_PARAMS } from '../../session/params.ts';
import { playInto } from '../../sources/clip-audio.ts';
import type { EditOutcome, JobControl } from '../types.ts';
import type { TaskContext, TaskOf } from './context.ts';
import { forEachClip, measuring } from './each-clip.ts';

const AS_RECORDINGS = { joinsSplices: true };

/** Hears one channel of a clip from `clipFrame`, before the clip's gain and fades. */
type Listener = (samples: Float32Array, clipFrame: number, frames: number) => void;

function hear(audio: SeekableAudio, control: JobControl, listener: Listener): Promise<void> {
  let clipFrame = 0;
  const write = (channels: readonly Float32Array[], frames: number): void => {
    for (const samples of channels) listener(samples, clipFrame, frames);
    clipFrame += frames;
  };
  return playInto({ write }, audio, control);
}

/** Sets each clip's gain so that its highest sample lies at `peakDb`. */
export function normalise(
  context: TaskContext,
  { clips, peakDb }: TaskOf<'normalise'>,
): Promise<EditOutcome> {
  return forEachClip(
    context,
    clips,
    'Normalise',
    async (clip, audio, control, pieces) => {
      let peak = 0;
      await hear(
        audio,
        control,
        (samples, _clipFrame, frames) => (peak = Math.max(peak, kernels().peak(samples.byteOffset, frames))),
      );
      const gainDb = peakDb - gainToDb(peak);
      if (peak === 0) return 'is silent';
      if (gainDb > STRIP_PARAMS.gainDb.max)
        return `would need more than ${STRIP_PARAMS.gainDb.max} dB of gain`;
      return gainDb === clip.gainDb
        ? []
        : [{ type: 'setClips', clips: pieces.map(({ id }) => id), changes: { gainDb } }];
    },
    AS_RECORDINGS,
  );
}

/** Trims each clip to its first and last sample above the threshold, counting the clip's gain. */
export function trimSilence(
  context: TaskContext,
  { clips, thresholdDb }: TaskOf<'trimSilence'>,
): Promise<EditOutcome> {
  return forEachClip(
    context,
    clips,
    'Trim silence',
    async (clip, audio, control, pieces) => {
      const threshold = dbToGain(thresholdDb - clip.gainDb);
      const isLoud = (sample: number): boolean => Math.abs(sample) > threshold;
      let [start, end] = [Infinity, 0];
      await hear(audio, control, (samples, clipFrame, frames) => {
        if (!isLoud(kernels().peak(samples.byteOffset, frames))) return;
        start = Math.min(start, clipFrame + samples.findIndex(isLoud));
        end = Math.max(end, clipFrame + samples.subarray(0, frames).findLastIndex(isLoud) + 1);
      });
      if (end === 0) return `never passes ${thresholdDb} dB`;
      return pieces.flatMap((piece): Edit[] => {
        const clips = [piece.id];
        const [from, to] = [start, end].map((frame) => clip.start + frame - piece.start);
        if (to <= 0 || from >= piece.length) return [{ type: 'removeClips', clips }];
        const trims = [
          { edge: 'end', byFrames: Math.min(0, to - piece.length) },
          { edge: 'start', byFrames: Math.max(0, from) },
        ] as const;
        const edits = trims.flatMap((trim): Edit[] =>
          trim.byFrames === 0 ? [] : [{ type: 'trimClips', clips, ...trim }],
        );
        return edits.length > 0 ? [measuring(piece), ...edits] : [];
      });
    },
    AS_RECORDINGS,
  );
}
