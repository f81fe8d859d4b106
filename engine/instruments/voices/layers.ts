import { Polyphony } from './polyphony.ts';
import { Voice } from './voice.ts';

/** One recording, and the notes that play it. */
export interface Layer {
  readonly lowKey: number;
  readonly highKey: number;
  readonly lowVelocity: number;
  readonly highVelocity: number;
  /** It cuts off the voices of its group, as a closed hi-hat does an open one. 0 is none. */
  readonly choke: number;
}

export abstract class LayerVoice<Kind extends Layer> extends Voice {
  choke = 0;

  /** Follows `begin`. */
  abstract play(layer: Kind): void;
}

const answers = (layer: Layer, key: number, velocity: number): boolean =>
  key >= layer.lowKey &&
  key <= layer.highKey &&
  velocity >= layer.lowVelocity &&
  velocity <= layer.highVelocity;

/** Gives a note a voice for each layer that answers to it. */
export abstract class LayerPlayer<Values, Kind extends Layer> extends Polyphony<Values, LayerVoice<Kind>> {
  protected layers: readonly Kind[] = [];

  protected press(key: number, velocity: number): void {
    const { layers, voices } = this;
    // All choking comes first, or the layers of this note would cut each other off.
    for (let index = 0; index < layers.length; index++) {
      const { choke } = layers[index];
      if (choke === 0 || !answers(layers[index], key, velocity)) continue;
      for (let other = 0; other < this.count; other++) voices[other].isCut ||= voices[other].choke === choke;
    }
    for (let index = 0; index < layers.length; index++) {
      if (!answers(layers[index], key, velocity)) continue;
      const voice = this.take(key, velocity);
      voice.choke = layers[index].choke;
      voice.play(layers[index]);
    }
  }
}

/** Whether any of `keys` reaches a layer. A kit's longest sound must not lengthen a song that never plays it. */
export const isReached = ({ lowKey, highKey }: Layer, keys?: ReadonlySet<number>): boolean =>
  !keys || [...keys].some((key) => key >= lowKey && key <= highKey);
