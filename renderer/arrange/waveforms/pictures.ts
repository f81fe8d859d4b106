import type { TakeGrowth } from '../../../engine/realtime/types.ts';
import { host } from '../../host/host.svelte.ts';
import { GrowingRecording } from './growing-recording.ts';
import { spectrogramImage } from './spectrogram-image.ts';
import { TileCache } from './tiles.ts';

/** All that the timeline draws of one session's audio. */
export class Pictures {
  readonly peaks: TileCache<Float32Array>;
  readonly spectrograms: TileCache<HTMLCanvasElement>;
  /** By track id. */
  readonly recordings = new Map<string, GrowingRecording>();

  /** Tells a picture that was painted before a tile came. */
  loadCount = 0;

  constructor(onChange: () => void) {
    const onLoad = (): void => {
      this.loadCount++;
      onChange();
    };
    this.peaks = new TileCache({
      binsPerTile: 512,
      maxTiles: 4096,
      maxRequests: 24,
      fetch: (window) => host.request('peaks', window),
      onLoad,
    });
    this.spectrograms = new TileCache({
      binsPerTile: 256,
      maxTiles: 512,
      maxRequests: 2,
      fetch: async (window) => spectrogramImage(await host.request('spectrogram', window), window.bins),
      onLoad,
    });
  }

  grow(growth: TakeGrowth): void {
    const recording = this.recordings.get(growth.trackId) ?? new GrowingRecording();
    recording.append(growth);
    this.recordings.set(growth.trackId, recording);
  }
}
