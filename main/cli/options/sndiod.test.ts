import { Command } from 'commander';
import { expect, test } from 'vitest';
import { addSndiodFlags } from './sndiod.ts';

function specOf(line) {
  const command = new Command().exitOverride().configureOutput({ writeErr: () => undefined });
  const draft = addSndiodFlags(command);
  return draft.finish(command.parse(line.split(' '), { from: 'user' }).opts().U ?? 0);
}

const stereo = { firstChannel: 0, channelCount: 2 };

test("the defaults are sndiod's", () => {
  const subDevice = {
    name: 'default',
    modes: ['play', 'rec', 'midi'],
    played: stereo,
    recorded: stereo,
    joins: true,
  };
  const stream = {
    encoding: 's16',
    sampleRate: 48_000,
    volume: 127,
    latePolicy: 'ignore',
    followsMidi: false,
  };
  const device = { bufferFrames: 7680, blockFrames: 960, staysOpen: true, avoidsClipping: true };
  expect(specOf('-d')).toMatchObject({
    unit: 0,
    hosts: [],
    devices: [{ ...device, subDevices: [{ ...subDevice, ...stream }] }],
  });
});

test.each([
  ['-z 400', [{ bufferFrames: 800, blockFrames: 400 }]],
  ['-b 480', [{ bufferFrames: 480, blockFrames: 240 }]],
  ['-v 65 -s default -v 127 -s max', [{ subDevices: [{ volume: 65 }, { name: 'max', volume: 127 }] }]],
  [
    '-f a -r 44100 -s x -r 96000 -e s24 -s y',
    [{ sampleRate: 96_000, subDevices: [{}, { encoding: 's24le4' }] }],
  ],
  [
    '-r 44100 -f a -a on -r 32000 -f b -m play',
    [
      { sampleRate: 44_100, staysOpen: false },
      { staysOpen: true, subDevices: [{ modes: ['play'] }] },
    ],
  ],
  [
    '-z 100 -f a -s x -f rsnd/0 -z 200 -f a -s y -q p',
    [{ blockFrames: 100, subDevices: [{}, {}], midiPorts: ['p'] }, { source: { output: null } }],
  ],
])('%s', (line, devices) => expect(specOf(line).devices).toMatchObject(devices));

test('ports belong to the device or the thru box before them', () => {
  expect(specOf('-U 3 -L - -q a -M -M -q b')).toMatchObject({
    ...{ unit: 3, hosts: [null], midiPorts: ['a', 'b'], devices: [{ midiPorts: ['a'] }] },
    thruBoxes: [{ midiPorts: [] }, { midiPorts: ['b'] }],
  });
});

test.each([
  ['-m rec,mon', /either the input/],
  ['-e f32', /whole-numbered/],
  ['-s 1st', /a letter and/],
  ['-s a -s a', /has it already/],
  ['-M -s a', /no sub-devices/],
  ['-b 1000 -z 960', /two blocks/],
  ['-r 8000 -b 9000', /at most 8000/],
  ['-c 0:64', /from 0 to 63/],
  ['-U 16', /15/],
])('%s is refused', (line, message) => expect(() => specOf(line)).toThrow(message));
