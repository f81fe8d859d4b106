import { expect, test } from 'vitest';
import { seededRandom } from '../../test/rig/signals.ts';
import { simultaneousClips } from './edit-groups.ts';
import { parseSession } from './parse.ts';

test('the search for the clips that sound together finds what comparing every pair does', () => {
  const random = seededRandom(7);
  const upTo = (count) => Math.floor(random() * count);
  const clips = () =>
    Array.from({ length: 80 }, () => ({ file: 'a', start: upTo(2000), length: 1 + upTo(1 + upTo(400)) }));
  const session = parseSession({
    version: 1,
    tracks: ['A', 'B'].map((name) => ({ name, editGroup: 'Kit', clips: clips() })),
  });
  const [first, second] = session.tracks.map((track) => track.clips);
  const found = simultaneousClips(
    session,
    first.map(({ id }) => id),
  );
  for (const { id, start, length } of first) {
    const shared = (other) =>
      Math.min(start + length, other.start + other.length) - Math.max(start, other.start);
    expect(found.get(id)).toEqual(
      second.filter((other) => 2 * shared(other) > Math.min(length, other.length)),
    );
  }
});
