// The rules that need not listen.
import { counted } from '../changes/words.ts';
import { marksFault } from '../fault-markers.ts';
import type { Finding, Rule } from './rule.ts';

export const tags: Rule<'tags'> = {
  label: 'Tags',
  description: 'These tags are filled in.',
  fields: { names: { kind: 'tags', label: 'Required', default: ['title', 'artist'] } },
  listens: false,
  examine: ({ names }, { session }) => ({
    judge() {
      const filled = Object.entries(session.tags).flatMap(([name, text]) => (text.trim() ? name : []));
      const empty = names.filter((name) => !filled.includes(name));
      return { findings: empty.map((name) => ({ message: `The tag “${name}” is empty.` })) };
    },
  }),
};

export const chapters: Rule<'chapters'> = {
  label: 'Chapters',
  description: 'There are enough markers, which are exported as chapters, and each has a name.',
  fields: {
    minCount: { kind: 'number', label: 'At least', unit: '', min: 0, max: 1000, default: 1, integer: true },
  },
  listens: false,
  examine: ({ minCount }, { session, endFrame }) => ({
    judge() {
      const markers = session.markers.filter((marker) => !marksFault(marker));
      const count = markers.filter(({ at }) => at < endFrame).length;
      const measured = counted(count, 'chapter');
      const findings = markers.flatMap(({ name, at }): Finding | [] => {
        if (name.trim() === '') return { message: 'A chapter has no name.', at };
        return at < endFrame ? [] : { message: `The chapter “${name}” starts after the last clip.`, at };
      });
      if (count < minCount) findings.unshift({ message: `The mix has ${measured}, and needs ${minCount}.` });
      return { measured, findings };
    },
  }),
};

export const missing: Rule<'missing'> = {
  label: 'Nothing missing',
  description: 'Every file can be read, and every plug-in that is heard is installed.',
  fields: {},
  listens: false,
  examine: (_, scene) => ({ judge: () => ({ findings: scene.missing }) }),
};
