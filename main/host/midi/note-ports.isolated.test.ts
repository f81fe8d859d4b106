// The system's ports are stood in for by named pipes that its list offers.
import { expect, onTestFinished, test, vi } from 'vitest';
import { until } from '../../../test/rig/host.ts';
import { controlSurface } from '../../../test/rig/named-pipes.ts';
import { NoteRouter } from '../../../engine/realtime/notes/router.ts';
import { parseSession } from '../../../engine/session/parse.ts';
import { NotePorts } from './note-ports.ts';

const listed = vi.hoisted(() => ({ inputs: [], outputs: [] }));
vi.mock('../../../engine/devices/midi/ports.ts', async (original) => ({
  ...(await original()),
  listMidiPorts: () => ({ ...listed }),
}));

function connected(tracks) {
  const desk = { played: [], outputs: new Map(), setNotePorts: (outputs) => (desk.outputs = outputs) };
  const play = (track, message) => desk.played.push(`${track} ${message.toString(16)}`);
  desk.notes = new NoteRouter({ play, onReady() {} });
  const ports = new NotePorts(desk, () => undefined);
  const session = parseSession({
    version: 1,
    tracks: tracks.map((track) => ({ instrument: { type: 'synth' }, armed: true, ...track })),
  });
  Object.assign(listed, { inputs: [], outputs: [] });
  desk.notes.load(session);
  ports.follow(session);
  onTestFinished(() => ports.close());
  return { desk, ports };
}

test('a keyboard that is plugged in plays the tracks of its channel, until it is unplugged', async () => {
  const keyboard = controlSurface();
  const { desk, ports } = connected([
    { name: 'Any', noteOutput: { port: keyboard.output, channel: 1 } },
    { name: 'Drums', noteInput: { port: keyboard.input, channel: 10 } },
  ]);
  expect(ports.problem).toContain('"Any" sends to');
  Object.assign(listed, { inputs: [keyboard.input], outputs: [keyboard.output] });
  ports.scan();
  expect([ports.problem, [...desk.outputs.keys()]]).toEqual([null, [keyboard.output]]);
  keyboard.send('90 3c 40', '99 24 7f', 'b0 7b 00');
  await until(() => desk.played).toEqual(['Any 903c40', 'Any 90247f', 'Drums 90247f', 'Any 803c00']);
  listed.inputs = [];
  ports.scan();
  expect(desk.played.slice(4)).toEqual(['Any 802400', 'Drums 802400']);
});

test('what a track sends to a thru port reaches only another that names the port', () => {
  const { desk, ports } = connected([
    { name: 'Sender', noteOutput: { port: 'midithru/0', channel: 1 } },
    { name: 'Any' },
    { name: 'Named', noteInput: { port: 'midithru/0', channel: null } },
  ]);
  const thru = ports.offerInput('midithru/0');
  expect(ports.names.inputs).toEqual(['midithru/0']);
  thru.receive([0x90, 0x3c, 0x40]);
  thru.close();
  expect(desk.played).toEqual(['Named 903c40', 'Named 803c00']);
});
