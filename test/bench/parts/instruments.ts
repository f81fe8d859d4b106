// What each instrument costs with many voices held, as a share of one core.
import { getHeapSpaceStatistics } from 'node:v8';
import { NOTE_ON, NoteEvents } from '../../../engine/effects/note-events.ts';
import { createBlock } from '../../../engine/effects/unit.ts';
import { SYNTH_PRESETS } from '../../../engine/instruments/synth/presets.ts';
import { allocateChannels, withScratchMemory } from '../../../engine/kernels/memory.ts';
import { makeInstrument, samplesOf } from '../../rig/instruments.ts';
import { noise } from '../../rig/signals.ts';
import { loadFont } from '../../rig/soundfonts.ts';
import { SAMPLE_RATE } from '../inputs.ts';

const BLOCK_FRAMES = 256;
const STRETCH_BLOCKS = 50;
const STRETCHES = 8;
const [LOWEST_KEY, KEY_COUNT] = [40, 32];

const cpuMs = () => process.cpuUsage().user / 1000;
const youngBytes = () =>
  getHeapSpaceStatistics().find(({ space_name }) => space_name === 'new_space').space_used_size;

/** A key sounds once in an instrument, so there are as many instruments as it takes, each holding the same keys. */
function measure(type, options, voices) {
  const block = {
    ...createBlock(allocateChannels(2, BLOCK_FRAMES)),
    frames: BLOCK_FRAMES,
    notes: new NoteEvents(),
  };
  const units = [];
  const sounding = () => units.reduce((sum, unit) => sum + unit.display[0], 0);
  const limit = options.params?.mode === 'granular' ? 16 : (options.params?.voices ?? KEY_COUNT);
  while (sounding() < voices) {
    const { unit } = makeInstrument(type, { ...options, sampleRate: SAMPLE_RATE });
    units.push(unit);
    for (let key = 0; key < limit && sounding() < voices; key++) {
      block.notes.add(0, NOTE_ON, LOWEST_KEY + key, 100);
      unit.process(block);
      block.notes.clear();
    }
  }
  const stretches = Array.from({ length: STRETCHES }, () => {
    const [bytesBefore, startMs] = [youngBytes(), cpuMs()];
    for (let step = 0; step < STRETCH_BLOCKS; step++, block.timelineFrame += BLOCK_FRAMES) {
      for (let index = 0; index < units.length; index++) units[index].process(block);
    }
    const load = (cpuMs() - startMs) / ((1000 * STRETCH_BLOCKS * BLOCK_FRAMES) / SAMPLE_RATE);
    return { load, bytes: (youngBytes() - bytesBefore) / STRETCH_BLOCKS };
  });
  const least = (name) =>
    Math.min(...stretches.map((stretch) => stretch[name]).filter((value) => value >= 0));
  return [`${sounding()}`, (100 * least('load')).toFixed(0), (least('bytes') / voices).toFixed(0)];
}

export default async function () {
  const recording = [1, 2].map((seed) => noise(4 * 44_100, { seed }));
  const looped = samplesOf({ tone: recording }, [{ file: 'tone', loop: { start: 0, end: 4 * 44_100 } }], {
    sampleRate: 44_100,
  });
  const cases = [
    ['`synth`, defaults', 'synth', {}, 256],
    ['`synth`, FM (Keys: tine piano)', 'synth', { params: SYNTH_PRESETS['Keys: tine piano'] }, 256],
    [
      '`synth`, 12 oscillators a voice (Pad: strings)',
      'synth',
      { params: SYNTH_PRESETS['Pad: strings'] },
      256,
    ],
    ['`sampler`, stereo at 44.1 kHz', 'sampler', looped, 256],
    ['`soundfont`, strings', 'soundfont', { ...(await loadFont('', [48])), params: { program: 48 } }, 256],
    ['`sampler`, granular', 'sampler', { ...looped, params: { mode: 'granular' } }, 16],
    ['`singer`', 'singer', { params: { voices: 16 } }, 16],
  ];
  const rows = cases.map(([name, ...rest]) => [name, ...withScratchMemory(() => measure(...rest))]);
  return [[['Instrument', 'Voices', 'Load (% of a core)', 'Allocated (bytes a voice a block)'], ...rows]];
}
