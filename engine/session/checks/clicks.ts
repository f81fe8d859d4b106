import { StepFinder } from '../../dsp/analysis/step-finder.ts';
import { dbToGain, gainToDb } from '../../dsp/units.ts';
import { hardEdgesOf } from './hard-edges.ts';
import { MOST_PLACES } from './places.ts';
import { figure, type Finding, type Rule, type Tap } from './rule.ts';

/** A signal's latest slice, after as much of its past as a look at an edge needs. */
class Recent {
  readonly #channels: readonly Float32Array[];
  readonly #held: Float32Array[];
  readonly #reachFrames: number;
  #endFrame = 0;

  constructor({ channels }: Tap, reachFrames: number) {
    this.#channels = channels;
    this.#reachFrames = reachFrames;
    this.#held = channels.map(({ length }) => new Float32Array(length + 2 * reachFrames));
  }

  /** With `isPastEnd`, it takes in silence. */
  advance(frames: number, isPastEnd: boolean): void {
    this.#endFrame += frames;
    for (const [index, held] of this.#held.entries()) {
      held.copyWithin(0, frames);
      if (isPastEnd) held.fill(0, -frames);
      else held.set(this.#channels[index].subarray(0, frames), held.length - frames);
    }
  }

  around(frame: number): Float32Array[] {
    return this.#held.map((held) => {
      const middle = held.length - (this.#endFrame - frame);
      return held.subarray(middle - this.#reachFrames, middle + this.#reachFrames);
    });
  }
}

export const clicks: Rule<'clicks'> = {
  label: 'No clicks at edits',
  description: 'No cut, join or loop without a fade makes the waveform jump.',
  fields: { aboveDb: { kind: 'number', label: 'Louder than', unit: 'dB', min: -120, max: 0, default: -60 } },
  listens: true,
  examine({ aboveDb }, scene) {
    const { tracks, sampleRate } = scene.session;
    const finder = new StepFinder(sampleRate);
    const { reachFrames } = finder;
    const least = dbToGain(aboveDb);
    const suspects = tracks.flatMap(({ id, name, clips }) => {
      const edges = hardEdgesOf(clips, scene.lookup, sampleRate);
      const tap = edges.length > 0 && scene.track(id);
      return tap ? { id, name, edges, next: 0, recent: new Recent(tap, reachFrames) } : [];
    });
    if (suspects.length === 0) return { judge: () => ({ findings: [] }) };
    const mix = new Recent(scene.mix(), reachFrames);
    const findings: Finding[] = [];
    let [heardFrames, unlistedCount] = [0, 0];

    const advance = (frames: number, isPastEnd: boolean): void => {
      heardFrames += frames;
      mix.advance(frames, isPastEnd);
      for (const suspect of suspects) {
        const { id, name, edges, recent } = suspect;
        recent.advance(frames, isPastEnd);
        while (edges[suspect.next] + reachFrames <= heardFrames) {
          const at = edges[suspect.next++];
          const step = Math.max(...recent.around(at).map((samples) => finder.stepIn(samples)));
          // A bus or the master may have faded it out.
          const heard = Math.min(step, Math.max(...mix.around(at).map((samples) => finder.roomIn(samples))));
          if (heard <= least) continue;
          const message = `An edit on “${name}” clicks, with a jump of ${figure(gainToDb(heard), 'dBFS')}.`;
          if (findings.length < MOST_PLACES) findings.push({ message, at, track: id });
          else unlistedCount++;
        }
      }
    };
    return {
      hear: (_, frames) => advance(frames, false),
      judge() {
        advance(reachFrames, true);
        if (unlistedCount > 0) findings.push({ message: `${unlistedCount} later edits click too.` });
        return { findings };
      },
    };
  },
};
