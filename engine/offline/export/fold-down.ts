import { foldDownGains } from '../../dsp/speakers.ts';
import { withLevelChanged } from '../../formats/metadata.ts';
import { kernels } from '../../kernels/instance.ts';
import { allocateBlock, withMemoryScope, type BlockSink } from '../../sources/blocks.ts';
import type { Material, Signal } from './material.ts';

/** Puts a matrix of gains, by output and then by input, in front of a sink. */
function mixing(gains: readonly (readonly number[])[], next: BlockSink): BlockSink {
  const block = allocateBlock(gains.length);
  return {
    write(channels, frames) {
      for (let start = 0, count; start < frames; start += count) {
        count = Math.min(block[0].length, frames - start);
        for (const [output, { byteOffset }] of block.entries()) {
          kernels().clear(byteOffset, count);
          for (const [input, channel] of channels.entries())
            kernels().addScaled(byteOffset, channel.byteOffset + 4 * start, count, gains[output][input]);
        }
        next.write(block, count);
      }
    },
    end: () => next.end?.(),
  };
}

/** The same material with every signal in mono or stereo. */
export function foldedDown(material: Material, channelCount: 1 | 2 | undefined): Material {
  const { signals, metadata } = material;
  if (channelCount === undefined || signals.every((signal) => signal.channelCount === channelCount))
    return material;
  const gainsOf = ({ channelCount: inputCount, speakerMask = metadata.speakerMask }: Signal): number[][] =>
    foldDownGains(inputCount, channelCount, speakerMask);
  return {
    ...material,
    metadata: { ...withLevelChanged(metadata), speakerMask: undefined },
    signals: signals.map((signal) => ({ ...signal, channelCount, speakerMask: undefined })),
    play: (control, connect) =>
      withMemoryScope((scope) =>
        material.play(control, async (frames) =>
          (await connect(frames)).map((sink, index) =>
            scope.run(() => mixing(gainsOf(signals[index]), sink)),
          ),
        ),
      ),
  };
}
