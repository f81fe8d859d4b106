// Plays an instrument outside a session.
import { MAX_BLOCK_FRAMES } from '../../engine/dsp/ramp.ts';
import { resolveParams } from '../../engine/effects/definition.ts';
import { CONTROLLER, NOTE_OFF, NOTE_ON, NoteEvents } from '../../engine/effects/note-events.ts';
import { EffectUnit, createBlock } from '../../engine/effects/unit.ts';
import { instrumentDefinition } from '../../engine/instruments/registry.ts';
import { allocateChannels, withScratchMemory } from '../../engine/kernels/memory.ts';
import { randomBlocks } from './signals.ts';

/** An event is its frame and the bytes of its message. */
export const note = (start, frames, key, velocity = 100) => [
  [start, NOTE_ON, key, velocity],
  [start + frames, NOTE_OFF, key, 0],
];

export const controller = (frame, number, value) => [[frame, CONTROLLER, number, value]];

/** `inputs` is what `prepare` is given beside the rate and the channels. */
export function makeInstrument(type, { params = {}, sampleRate = 48_000, channelCount = 2, ...inputs } = {}) {
  const definition = typeof type === 'string' ? instrumentDefinition(type) : type;
  const values = resolveParams(definition, params);
  const context = { sampleRate, channelCount };
  const prepared = definition.prepare?.(values, { ...context, ...inputs });
  return { unit: new EffectUnit(definition, values, context, prepared), values };
}

/** Renders `frames`, in random blocks of up to `longest` frames. */
export function play(type, events, frames, { longest = MAX_BLOCK_FRAMES, curves, ...options } = {}) {
  return withScratchMemory(() => {
    const { unit, values } = makeInstrument(type, options);
    const block = createBlock(allocateChannels(options.channelCount ?? 2, MAX_BLOCK_FRAMES));
    const output = block.channels.map(() => new Float32Array(frames));
    block.notes = new NoteEvents();
    unit.set(values, false, curves);
    unit.reset(0);
    for (const [start, end] of randomBlocks(frames, { seed: longest, longest })) {
      block.notes.clear();
      for (const [frame, ...bytes] of events) {
        if (frame >= start && frame < end) block.notes.add(frame - start, ...bytes);
      }
      for (const channel of block.channels) channel.fill(0, 0, end - start);
      unit.process(Object.assign(block, { frames: end - start, isSilent: true, timelineFrame: start }));
      output.forEach((channel, index) => channel.set(block.channels[index].subarray(0, end - start), start));
    }
    return output;
  });
}

/** What a sampler's `prepare` is given. `audio` holds each file's channels, and `facts` are those of them all. */
export function samplesOf(audio, zones, facts = {}) {
  const files = Object.keys(audio).map((file) => [file, { sample: { sampleRate: 48_000, ...facts } }]);
  return { zones, files: Object.fromEntries(files), readAudio: (file) => audio[file] };
}
