import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { bytesOf, hexOf, timecodeFrames } from '../../../test/rig/named-pipes.ts';
import { commandsIn } from './messages.ts';
import { MAX_SYSEX_BYTES, MidiParser } from './parser.ts';
import { TimecodeSender } from './timecode.ts';

function parse(...pieces) {
  const messages = [];
  const parser = new MidiParser((message) => messages.push([...message]));
  for (const piece of pieces) parser.push(piece);
  return messages;
}

describe('the parser', () => {
  test.each([
    ['running status', 'b0 07 01 07 02 c1 05 06', ['b0 07 01', 'b0 07 02', 'c1 05', 'c1 06']],
    [
      'real-time bytes inside a message',
      'b0 f8 07 fe 01 07 fa 02',
      ['f8', 'fe', 'b0 07 01', 'fa', 'b0 07 02'],
    ],
    ['real-time bytes inside system exclusive', 'f0 7f f8 01 f7', ['f8', 'f0 7f 01 f7']],
    ['system messages end running status', 'b0 07 01 f6 07 02 f1 10 11', ['b0 07 01', 'f6', 'f1 10']],
    ['a stream joined in the middle', '07 01 f7 90 3c 40', ['90 3c 40']],
    ['messages that are broken off', 'b0 07 f0 7f 06 e0 00 40 f7', ['e0 00 40']],
    ['a memory dump', `f0 ${'01'.repeat(MAX_SYSEX_BYTES)} f7 f2 01 02`, ['f2 01 02']],
  ])('%s', (_what, stream, expected) => {
    expect(parse(bytesOf(stream)).map(hexOf)).toEqual(expected);
  });

  test('any messages survive running status, clocks anywhere, and any cut', () => {
    const data = fc.nat(127);
    const message = fc.oneof(
      fc.tuple(fc.constantFrom(0x80, 0x91, 0xa2, 0xb0, 0xef, 0xf2), data, data),
      fc.tuple(fc.constantFrom(0xc0, 0xdf, 0xf1, 0xf3), data),
      fc.array(data).map((body) => [0xf0, ...body, 0xf7]),
    );
    fc.assert(
      fc.property(
        fc.array(message, { maxLength: 40, size: 'max' }),
        fc.array(fc.nat()),
        fc.nat(100),
        (messages, clocks, cut) => {
          const stream = messages.flatMap((bytes, index) =>
            bytes[0] < 0xf0 && bytes[0] === messages[index - 1]?.[0] ? bytes.slice(1) : bytes,
          );
          for (const place of clocks) stream.splice(place % (stream.length + 1), 0, 0xf8);
          const parsed = parse(stream.slice(0, cut), stream.slice(cut));
          expect(parsed.filter(([status]) => status !== 0xf8)).toEqual(messages);
          expect(parsed).toHaveLength(messages.length + clocks.length);
        },
      ),
    );
  });
});

describe('what messages mean', () => {
  const locate = (seconds) => [{ type: 'locate', seconds: expect.closeTo(seconds, 9) }];
  test.each([
    ['bf 07 40', [{ type: 'controller', channel: 16, controller: 7, value: 64 }]],
    ['f0 7f 10 04 01 01 40 f7', [{ type: 'master', value: 8193 }]],
    ['f0 7f 7f 06 01 4c 02 02 06 03 f7', [{ type: 'stop' }, { type: 'play' }]],
    ['f0 7f 7f 06 44 06 01 01 02 03 0c 00 f7', locate(3723.5)],
    ['f0 7f 7f 06 44 06 01 20 00 01 05 32 f7', locate(1 + 5.5 / 25)],
    // In drop-frame time 00:10:00;00 is frame 17,982, and 00:01:00;02 is frame 1,800.
    ['f0 7f 7f 06 44 06 01 40 0a 00 00 00 f7', locate((17_982 * 1001) / 30_000)],
    ['f0 7f 7f 06 44 06 01 40 01 00 02 00 f7', locate((1800 * 1001) / 30_000)],
    ['f0 7f 7f 06 44 06 01 60 00 00 0f 00 f7', locate(0.5)],
    ['f0 7f 7f 06 44 06 01 60 f7', []],
    ['f0 7f 7f 06 44 f7', []],
    ['f0 43 7f 06 02 f7', []],
    ['90 07 40', []],
    // All notes off, which sequencers send as they stop, is no control.
    ['b0 7b 00', []],
  ])('%s', (message, expected) => expect(commandsIn([...bytesOf(message)])).toEqual(expected));
});

describe('time code', () => {
  function sentBy(work) {
    const messages = [];
    work(new TimecodeSender((message) => messages.push(hexOf(message))));
    return messages;
  }

  test('counts evenly across an hour, however the clock jitters', () => {
    const messages = sentBy((sender) => {
      sender.locate(3599.6);
      for (let tick = 0; tick <= 200; tick++)
        sender.advance(3599.6 + tick / 200 - (tick % 3 === 1 ? 0.012 : 0));
    });
    expect(messages[0]).toBe('f0 7f 7f 01 01 20 3b 3b 0f f7');
    expect(messages).toHaveLength(1 + 101);
    expect(timecodeFrames(messages)).toEqual(Array.from({ length: 12 }, (_, index) => 89_990 + 2 * index));
  });

  test('a jump sends a full frame, and no burst of quarter frames', () => {
    const messages = sentBy((sender) => [10, 2].forEach((seconds) => sender.advance(seconds)));
    expect(messages).toEqual([
      'f0 7f 7f 01 01 20 00 0a 00 f7',
      'f1 00',
      'f0 7f 7f 01 01 20 00 02 00 f7',
      'f1 00',
    ]);
  });
});
