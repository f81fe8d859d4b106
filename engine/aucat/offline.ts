import { CancelledError } from '../errors.ts';
import { blockFramesFor } from '../sources/blocks.ts';
import { checkpoint } from '../sources/job-control.ts';
import { InputFile } from './input-file.ts';
import { OutputFile, allocateBus, type Bus } from './output-file.ts';
import { addRouted, channelsSpanned, routesOf, safeGain, volumeGain } from './routing.ts';
import type { AucatControl, AucatJob, FileSpec } from './types.ts';

const isWide = ({ encoding }: FileSpec): boolean => /^([su](2[5-9]|3\d)|f64)/.test(encoding);

/** The bus has the highest rate and channel of any file, and is 64-bit if 32-bit floats would lose something. */
function busFor(inputs: readonly InputFile[], outputs: readonly FileSpec[]): Bus {
  const specs = inputs.map(({ spec }) => spec);
  const channelCount = channelsSpanned([...specs, ...outputs]);
  const sampleRate = Math.max(...[...specs, ...outputs].map((spec) => spec.sampleRate));
  for (const input of inputs) input.convertTo(sampleRate);
  const endFrame = Math.max(...inputs.map((input) => input.endFrame ?? Infinity));
  return {
    sampleRate,
    channelCount,
    blockFrames: blockFramesFor(channelCount),
    isLive: false,
    isWide: specs.some(isWide) && outputs.some(isWide),
    endFrame: endFrame === Infinity ? undefined : endFrame,
  };
}

async function mix(
  inputs: readonly InputFile[],
  outputs: readonly OutputFile[],
  bus: Bus,
  { avoidsClipping }: AucatJob,
  { signal }: AucatControl,
): Promise<void> {
  const sum = allocateBus(bus);
  const floats = allocateBus({ ...bus, isWide: false });
  const exact = bus.isWide ? allocateBus(bus) : floats;
  const playing = new Set(
    inputs.map((input) => {
      const { sampleRate, channelCount, volume } = input.spec;
      const block = (sampleRate === bus.sampleRate ? exact : floats).slice(0, channelCount);
      return {
        input,
        block,
        routes: routesOf(input.spec, bus.channelCount, 'play'),
        gain: volumeGain(volume),
      };
    }),
  );
  const masterGain = avoidsClipping ? safeGain([...playing]) : 1;
  for (const input of inputs) await input.locate(0);

  while (playing.size > 0 && outputs.some((output) => output.isOpen)) {
    await checkpoint({ signal }, 0);
    for (const channel of sum) channel.fill(0);
    let longest = 0;
    for (const player of playing) {
      const frames = await player.input.read(player.block, bus.blockFrames);
      addRouted(sum, player.block, player.routes, { frames, gain: player.gain * masterGain });
      longest = Math.max(longest, frames);
      if (frames < bus.blockFrames) playing.delete(player);
    }
    for (const output of outputs) output.write(sum, longest);
    for (const output of outputs) await output.pipe?.drain(signal);
  }
}

/** Mixes the inputs into the outputs, which replace older files only once all of them are whole. */
export function mixOffline(job: AucatJob, control: AucatControl): Promise<void> {
  return InputFile.using(job.inputs, control, async (inputs) => {
    const bus = busFor(inputs, job.outputs);
    const outputs: OutputFile[] = [];
    try {
      for (const spec of job.outputs) outputs.push(await OutputFile.open(spec, bus, control));
      await mix(inputs, outputs, bus, job, control).catch((error: unknown) => {
        if (!(error instanceof CancelledError)) throw error;
      });
      for (const output of outputs) output.seal();
      await Promise.all(outputs.map((output) => output.finish()));
    } catch (error) {
      for (const output of outputs) output.abort();
      throw error;
    }
  });
}
