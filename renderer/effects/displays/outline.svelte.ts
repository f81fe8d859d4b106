import { host } from '../../host/host.svelte.ts';

const MOST_BINS = 1024;

/** The waveform of a source's first frames, kept current for as long as the component that made it lives. */
export class Outline {
  /** The greatest magnitude in each of some equal stretches. */
  magnitudes = $state.raw<readonly number[]>([]);

  constructor(read: () => { key: string; frames: number }) {
    const { key, frames } = $derived(read());
    $effect(() => {
      if (frames === 0) return void (this.magnitudes = []);
      const framesPerBin = 2 ** Math.max(0, Math.ceil(Math.log2(frames / MOST_BINS)));
      const bins = Math.ceil(frames / framesPerBin);
      let isWanted = true;
      const take = (peaks: Float32Array): void => {
        const magnitudes = new Array<number>(bins).fill(0);
        peaks.forEach((peak, index) => {
          const bin = (index >> 1) % bins;
          magnitudes[bin] = Math.max(magnitudes[bin], Math.abs(peak));
        });
        if (isWanted) this.magnitudes = magnitudes;
      };
      host
        .request('peaks', { key, startFrame: 0, framesPerBin, bins })
        .then(take, () => (this.magnitudes = []));
      return () => (isWanted = false);
    });
  }
}
