// Writes small SoundFonts, and plays fonts in our instrument and in FluidSynth.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { joinFields, u16be, u16le, u32be, u32le, u8 } from '../../engine/formats/io/bytes.ts';
import { plainSource } from '../../engine/session/files.ts';
import { pathOfSource } from '../../engine/sources/playable.ts';
import { prepareSampled } from '../../engine/sources/sampled.ts';
import { readAll, run } from './audio-files.ts';
import { play } from './instruments.ts';
import { deinterleave, scratchFolder } from './tools.ts';

const RATE = 48_000;
/** FluidSynth takes 128 as the top of velocity, volume and expression, and squares each. We take 127. */
const FLUID_GAIN = 0.4 * (128 / 127) ** 6;
const chunk = (id, ...fields) => joinFields(id, u32le(joinFields(fields).length), fields);
const word = (value) => u16le(value & 0xffff);
const named = (name) => name.padEnd(20, '\0');

/** The four tables of one level. An owner is a list of zones, and a zone has `generators` as pairs, and `modulators`. */
function level(letter, id, owners, headOf) {
  const [heads, bags, generators, modulators] = [[], [], [], []];
  const mark = () => bags.push([word(generators.length), word(modulators.length)]);
  for (const [index, zones] of [...owners, []].entries()) {
    heads.push(headOf(index, word(bags.length)));
    for (const zone of zones) {
      mark();
      generators.push(...zone.generators.map((pair) => pair.map(word)));
      modulators.push(...(zone.modulators ?? []).map((fields) => fields.map(word)));
    }
  }
  mark();
  const ended = (kind, records, bytes) => chunk(letter + kind, records, Buffer.alloc(bytes));
  return [chunk(id, heads), ended('bag', bags, 0), ended('mod', modulators, 10), ended('gen', generators, 4)];
}

/** A font of one sample, which is looped from a quarter to three quarters. Presets are programs of bank 0, in order. */
export function fontBytes({ sample, sampleRate = RATE, rootKey = 69, presets, instruments }) {
  const { length } = sample;
  const wide = Array.from(sample, (value) => Math.round(value * 2 ** 23));
  const padded = (bytes, width) => [bytes, Buffer.alloc(46 * width)];
  const points = [0, length, length / 4, (3 * length) / 4, sampleRate].map(u32le);
  return chunk(
    'RIFF',
    'sfbk',
    chunk(
      'LIST',
      'INFO',
      chunk('ifil', word(2), word(4)),
      chunk('isng', 'EMU8000\0'),
      chunk('INAM', 'Test\0\0'),
    ),
    chunk(
      'LIST',
      'sdta',
      chunk('smpl', padded(Buffer.from(Int16Array.from(wide, (value) => value >> 8).buffer), 2)),
      chunk('sm24', padded(Buffer.from(wide.map((value) => value & 0xff)), 1)),
    ),
    chunk(
      'LIST',
      'pdta',
      level('p', 'phdr', presets, (index, bag) => [
        named(`Preset ${index}`),
        word(index),
        word(0),
        bag,
        Buffer.alloc(12),
      ]),
      level('i', 'inst', instruments, (index, bag) => [named(`Instrument ${index}`), bag]),
      chunk('shdr', named('Tone'), points, u8(rootKey, 0), word(0), word(1), named('EOS'), Buffer.alloc(26)),
    ),
  );
}

/** What `prepare` is given for some programs of a font. '' is the included one. */
export async function loadFont(file, programs, bank = 0) {
  const home = { folder: scratchFolder(), sampleRate: RATE };
  const files = {};
  for (const program of programs) {
    const source = await prepareSampled(home, { ...plainSource(file), sampled: { bank, program } }, {});
    files[program] = { ...source, channels: (await readAll(source.path)).channels };
  }
  return { files, readAudio: (program) => files[program].channels };
}

export const playFont = (font, events, frames, params = {}) =>
  play('soundfont', events, frames, { ...font, params });

/** Dry, and at our level. Events are on one channel, at whole milliseconds. */
export function playInFluidSynth(file, events, frames, channel = 0) {
  const [midi, raw] = ['part.mid', 'part.raw'].map((name) => join(scratchFolder(), name));
  const delta = (ticks) => u8(0x80 | (ticks >> 14), 0x80 | ((ticks >> 7) & 0x7f), ticks & 0x7f);
  let now = 0;
  const track = [...events]
    .sort(([first], [second]) => first - second)
    .map(([frame, status, ...data]) => [delta((-now + (now = frame)) / 48), u8(status | channel, ...data)]);
  const body = joinFields(track, delta((frames - now) / 48), u8(0xff, 0x2f, 0));
  // 500 ticks to a beat of half a second.
  writeFileSync(midi, joinFields('MThd', u32be(6), [0, 1, 500].map(u16be), 'MTrk', u32be(body.length), body));
  const font = pathOfSource('', { file, sampled: 'whole' });
  const settings = [
    '-R0',
    '-C0',
    '-g',
    `${FLUID_GAIN}`,
    '-r',
    `${RATE}`,
    '-o',
    'synth.dynamic-sample-loading=1',
  ];
  run('fluidsynth', '-niq', ...settings, '-T', 'raw', '-O', 'float', '-F', raw, font, midi);
  return deinterleave(readFileSync(raw), 2);
}
