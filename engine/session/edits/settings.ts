// Markers, and the settings of the session as a whole.
import { merged } from '../defaults.ts';
import { marksFault, withFault } from '../fault-markers.ts';
import { replaceFiles } from '../files.ts';
import { idSequence } from '../parts.ts';
import { byId } from '../queries.ts';
import * as part from '../schema.ts';
import { frame, id, markerSettings, path } from '../schema.ts';
import { inOrderOfTime } from '../timed/ruler.ts';
import type { SwitchedRange } from '../types.ts';
import { fields, flag } from '../validation.ts';
import { defineEdit } from './define.ts';

function switchLabel(name: string, changes: Partial<SwitchedRange>, before: SwitchedRange): string {
  const { start = before.start, end = before.end, enabled = before.enabled } = changes;
  if (end <= start) return `Remove ${name} range`;
  if (start !== before.start || end !== before.end) return `Set ${name} range`;
  return `Turn ${name} ${enabled ? 'on' : 'off'}`;
}

export const settingEdits = {
  addMarker: defineEdit({
    fields: fields({ at: frame }, { name: markerSettings.name, length: frame, fault: flag }),
    label: ({ length }) => (length ? 'Add region' : 'Add marker'),
    apply(draft, { at, name, length = 0, fault = false }, base) {
      const id = idSequence(
        'm',
        base.markers.map((marker) => marker.id),
      )();
      name ??= `${length > 0 ? 'Region' : 'Marker'} ${id.slice(1)}`;
      draft.markers = inOrderOfTime([...base.markers, withFault({ id, name, at, length }, fault)]);
    },
    example: (draw) => ({ at: draw.frame(), length: draw.pick([0, draw.frame()]) }),
  }),

  setMarker: defineEdit({
    fields: fields({ marker: id, changes: fields({}, markerSettings) }),
    label: ({ changes }) => {
      if (changes.fault !== undefined) return changes.fault ? 'Mark a gap' : 'Make marker ordinary';
      return changes.name === undefined ? 'Move marker' : 'Rename marker';
    },
    apply(draft, { marker, changes }, base) {
      const old = byId(base.markers, marker, 'marker');
      const changed = withFault(merged(old, changes), changes.fault ?? marksFault(old));
      draft.markers = inOrderOfTime(base.markers.map((other) => (other === old ? changed : other)));
    },
    example: (draw) => ({ marker: draw.pick(draw.session.markers).id, changes: { at: draw.frame() } }),
  }),

  removeMarker: defineEdit({
    fields: fields({ marker: id }),
    label: () => 'Delete marker',
    apply(draft, { marker }, base) {
      draft.markers.splice(base.markers.indexOf(byId(base.markers, marker, 'marker')), 1);
    },
    example: (draw) => ({ marker: draw.pick(draw.session.markers).id }),
  }),

  setLoop: defineEdit({
    fields: fields({ changes: part.switchedRange }),
    label: ({ changes }, session) => switchLabel('loop', changes, session.loop),
    apply: (draft, { changes }, base) => void (draft.loop = merged(base.loop, changes)),
    example: (draw) => ({ changes: { ...draw.range(), enabled: draw.maybe() } }),
  }),

  setPunch: defineEdit({
    fields: fields({ changes: part.switchedRange }),
    label: ({ changes }, session) => switchLabel('punch', changes, session.punch),
    apply: (draft, { changes }, base) => void (draft.punch = merged(base.punch, changes)),
    example: (draw) => ({ changes: draw.range() }),
  }),

  setMetronome: defineEdit({
    fields: fields({ changes: part.metronome }),
    label: ({ changes }) => {
      if (changes.enabled !== undefined) return `Turn metronome ${changes.enabled ? 'on' : 'off'}`;
      return changes.countInBars === undefined ? 'Change metronome level' : 'Change count-in';
    },
    apply: (draft, { changes }, base) => void (draft.metronome = merged(base.metronome, changes)),
    example: (draw) => ({ changes: { enabled: draw.maybe() } }),
  }),

  setReference: defineEdit({
    fields: fields({ reference: part.reference }),
    label({ reference }, session) {
      if (reference === null) return 'Remove the reference';
      return reference.file === session.reference?.file ? 'Line up the reference' : 'Choose a reference';
    },
    apply(draft, { reference }) {
      draft.reference = reference && { file: reference.file, offsetSeconds: reference.offsetSeconds ?? 0 };
    },
    example: (draw) => ({ reference: draw.pick([null, { file: draw.file(), offsetSeconds: draw.upTo(3) }]) }),
  }),

  setTags: defineEdit({
    fields: fields({ tags: part.tags }),
    label: () => 'Change tags',
    apply: (draft, { tags }) => void (draft.tags = tags),
    example: (draw) => ({
      tags: draw.pick<Record<string, string>>([{ title: 'T' }, { artist: 'A', title: 'T' }, {}]),
    }),
  }),

  /** Points everything that uses one file at another. */
  relink: defineEdit({
    fields: fields({ from: path, to: path }),
    label: () => 'Relink file',
    apply(draft, { from, to }, base) {
      Object.assign(
        draft,
        replaceFiles(base, (file) => (file === from ? to : file)),
      );
    },
    example: (draw) => ({ from: draw.file(), to: draw.file() }),
  }),
};
