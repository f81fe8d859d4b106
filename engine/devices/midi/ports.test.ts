// Named ports, with a stand-in for RtMidi. The host's tests cover ports by path.
import { EventEmitter } from 'node:events';
import { expect, onTestFinished, test, vi } from 'vitest';
import { bytesOf, hexOf } from '../../../test/rig/named-pipes.ts';
import { MidiInput, MidiOutput } from './ports.ts';
import { systemDriver } from './system.ts';

test('a port that is plugged in again is found under its new number', () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  let names = ['Through 14:0', 'Faders 24:0'];
  const open = new Set();
  const sent = [];
  class Port extends EventEmitter {
    getPortCount = () => names.length;
    getPortName = (index) => names[index];
    openPort = (index) => open.add(Object.assign(this, { name: names[index] }));
    destroy = () => open.delete(this);
    ignoreTypes = (sysex) => (this.passesSysex = !sysex);
    sendMessage = (bytes) => sent.push([this.name, hexOf(bytes)]);
  }
  const driver = systemDriver(() => ({ Input: Port, Output: Port }));
  const commands = [];
  const input = new MidiInput('Faders 24:0', (command) => commands.push(command), { driver });
  const output = new MidiOutput('Faders 24:0', { driver });

  names = ['Through 14:0'];
  vi.advanceTimersByTime(1000);
  output.send([0xb0, 7, 1]);
  expect([input.problem, open.size]).toEqual([expect.stringContaining('no port of that name'), 0]);

  names = ['Faders 28:1', 'Faders 28:0'];
  vi.advanceTimersByTime(1000);
  output.send([0xb0, 7, 2]);
  for (const port of open) if (port.passesSysex) port.emit('messageBuffer', 0, bytesOf('f0 7f 7f 06 02 f7'));
  expect([input.problem, commands, sent]).toEqual([null, [{ type: 'play' }], [['Faders 28:0', 'b0 07 02']]]);
  input.close();
  output.close();
  expect(open.size).toBe(0);
});

test('a keyboard whose active sensing stops is lost, although its interface is still there', () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  let send;
  const driver = { openInput: (_name, onBytes) => ((send = onBytes), { isAlive: () => true, close() {} }) };
  const onLost = vi.fn();
  const input = new MidiInput('Keys', () => undefined, { driver, onLost });
  onTestFinished(() => input.close());
  send(bytesOf('90 3c 40'));
  vi.advanceTimersByTime(5000);
  for (let count = 0; count < 20; count++) {
    send(bytesOf('fe'));
    vi.advanceTimersByTime(300);
  }
  expect(onLost).not.toHaveBeenCalled();
  vi.advanceTimersByTime(5000);
  expect(onLost).toHaveBeenCalledOnce();
});
