import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { CommandReceiver, CommandSender } from './command-ring.ts';
import { readHistory, silenceHistory, writeHistory } from './input-history.ts';
import { PacketRing } from './packet-ring.ts';
import { PAGES_AHEAD, PageRing, listPagesAhead } from './page-ring.ts';
import { SharedClock } from './shared-clock.ts';

describe('PacketRing', () => {
  it('behaves as a queue for any order of writes and reads', () => {
    const steps = fc.array(fc.option(fc.integer({ min: 1, max: 20 }), { freq: 2 }), {
      maxLength: 300,
      size: 'max',
    });
    fc.assert(
      fc.property(steps, (lengths) => {
        const memory = PacketRing.allocate(64);
        const [writer, reader] = [new PacketRing(memory), new PacketRing(memory)];
        const queue = [];
        lengths.forEach((length, serial) => {
          const at = length === null ? reader.peek() : writer.reserve(length);
          if (at < 0) return expect(queue.length > 0).toBe(length !== null);
          if (length === null) {
            const expected = queue.shift();
            expect([...reader.words.subarray(at, at + expected.length)]).toEqual(expected);
            return reader.release();
          }
          queue.push(Array.from({ length }, (_, index) => 100 * serial + index));
          writer.words.set(queue.at(-1), at);
          writer.publish();
        });
      }),
    );
  });
});

describe('commands', () => {
  it('arrive in order, whether they fit the ring or not', () => {
    const sender = new CommandSender();
    const receiver = new CommandReceiver(sender.link);
    const move = (index) => ({
      type: 'value',
      group: 1,
      strip: 2,
      part: 3,
      item: 4,
      param: index,
      value: index / 3,
    });
    const commands = Array.from({ length: 5000 }, (_, index) =>
      index % 100 === 1 ? { text: 'é𝄞' } : move(index),
    );
    for (const command of commands) sender[command.type === 'value' ? 'sendValue' : 'send'](command);
    expect([...commands, 0].map(() => receiver.next())).toEqual([...commands, undefined]);
    sender.close();
  });
});

describe('PageRing', () => {
  const ahead = (frame, loop, count = 6) => {
    const pages = new Int32Array(count);
    listPagesAhead(pages, frame, loop, 10);
    return [...pages];
  };

  it('reads ahead along the loop, and then beyond it', () => {
    expect(ahead(35, null)).toEqual([3, 4, 5, 6, 7, 8]);
    expect(ahead(35, { start: 12, end: 50 })).toEqual([3, 4, 1, 2, 5, 6]);
    expect(ahead(5, { start: 22, end: 31 })).toEqual([0, 1, 2, 3, 4, 5]);
    expect(ahead(50, { start: 12, end: 50 })).toEqual([5, 6, 7, 8, 9, 10]);
  });

  it('holds every wanted page, and the old edition of the nearest, while a new edition is written', () => {
    const ring = PageRing.allocate(1, 10);
    const wanted = Int32Array.from(ahead(70, null, PAGES_AHEAD));
    for (const edition of [1, 2, 3]) {
      for (const page of wanted) {
        ring.write(page, edition, [new Float32Array(10).fill(100 * edition + page)], wanted);
        expect(wanted.every((other) => edition === 1 || ring.editionOf(other) >= edition - 1)).toBe(true);
      }
    }
    const heard = [new Float32Array(2)];
    expect(ring.read(heard, 73, 2, 3)).toBe('sound');
    expect([...heard[0]]).toEqual([307, 307]);
    expect(ring.read(heard, 73, 2, 2)).toBe('sound');
    expect(ring.read(heard, 60, 2, 3)).toBe('missing');
  });
});

describe('input history', () => {
  it('keeps one channel across its wrap, with silence for a gap', () => {
    const history = new Float32Array(8).fill(9);
    const heard = new Float32Array(7);
    writeHistory(history, 2 ** 33 + 4, Float32Array.of(0, 1, 0, 2, 0, 3), 1, 2, 3);
    silenceHistory(history, 2 ** 33 + 7, 2);
    writeHistory(history, 2 ** 33 + 9, Float32Array.of(4, 5), 0, 1, 2);
    readHistory(history, 2 ** 33 + 4, heard, 7);
    expect([...heard]).toEqual([1, 2, 3, 0, 0, 4, 5]);
  });
});

describe('SharedClock', () => {
  it('maps the stream to the timeline through loops, a fall in latency and a stop', () => {
    const writer = new SharedClock();
    const reader = new SharedClock(writer.memory);
    writer.logLeg(1, 1000, 500, true);
    writer.logLeg(1, 1200, 100, true);
    writer.logLeg(1, 1150, 110, true);
    writer.logLeg(1, 1300, 260, false);
    const frames = [999, 1000, 1199, 1200, 1299, 5000];
    expect(frames.map((frame) => reader.timelineAt(1, frame))).toEqual([null, 500, 699, 160, 259, 260]);
    expect(reader.timelineAt(2, 1100)).toBeNull();
  });
});
