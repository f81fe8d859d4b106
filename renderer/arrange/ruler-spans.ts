import type { Edit } from '../../engine/session/edits/types.ts';
import { marksFault } from '../../engine/session/fault-markers.ts';
import type { FrameRange, Marker, Session } from '../../engine/session/types.ts';
import { SEPARATOR, type MenuItem } from '../commands/menu-items.ts';
import { askText } from '../dialogs/dialogs.svelte.ts';
import { host } from '../host/host.svelte.ts';
import { selection } from '../state/selection.svelte.ts';
import { goToFrame } from './actions/navigate.ts';
import { idsOf } from './actions/targets.ts';
import type { Span } from './gestures/ruler.ts';

/** A span with all that the ruler shows of it and offers for it. */
export interface ShownSpan extends Span {
  readonly kind: 'marker' | 'region' | 'loop' | 'punch';
  readonly name: string;
  readonly isOn?: boolean;
  readonly removal: Edit;
  /** For a click, or Enter. */
  activate(): unknown;
  rename?(): unknown;
  readonly menu: MenuItem[];
}

const selectOnAllTracks = (session: Session, range: FrameRange): void =>
  selection.selectRange(range, idsOf(session.tracks));

export function markerSpan(session: Session, marker: Marker): ShownSpan {
  const { id, name, at, length } = marker;
  const range = { start: at, end: at + length };
  const removal = { type: 'removeMarker', marker: id } as const;
  const kind = length > 0 ? 'region' : 'marker';
  const rename = async (): Promise<void> => {
    const text = await askText({ title: `Rename ${kind}`, label: 'Name', value: name, action: 'Rename' });
    if (text) await host.edit({ type: 'setMarker', marker: id, changes: { name: text } });
  };
  const ordinary = {
    label: 'Make it an ordinary marker',
    run: () => host.edit({ type: 'setMarker', marker: id, changes: { fault: false } }),
  };
  const loop = {
    label: 'Loop this region',
    run: () => host.edit({ type: 'setLoop', changes: { ...range, enabled: true } }),
  };
  return {
    ...range,
    id,
    kind,
    name,
    removal,
    rename,
    editTo: ({ start, end }) => ({
      type: 'setMarker',
      marker: id,
      changes: { at: start, length: end - start },
    }),
    activate() {
      goToFrame(at);
      if (length > 0) selectOnAllTracks(session, range);
    },
    menu: [
      { label: 'Rename…', run: rename },
      ...(length > 0 ? [loop] : []),
      ...(marksFault(marker) ? [ordinary] : []),
      { label: 'Remove', run: () => host.edit(removal) },
    ],
  };
}

export function switchedSpan(session: Session, kind: 'loop' | 'punch'): ShownSpan {
  const { start, end, enabled } = session[kind];
  const type = kind === 'loop' ? 'setLoop' : 'setPunch';
  const removal = { type, changes: { start: 0, end: 0, enabled: false } } as const;
  return {
    id: kind,
    kind,
    start,
    end,
    removal,
    name: kind === 'loop' ? 'Loop' : 'Punch',
    isOn: enabled,
    editTo: (changes) => ({ type, changes }),
    activate: () => host.edit({ type, changes: { enabled: !enabled } }),
    menu: [
      `transport.${kind}`,
      { label: 'Select this range', run: () => selectOnAllTracks(session, { start, end }) },
      SEPARATOR,
      { label: 'Remove', run: () => host.edit(removal) },
    ],
  };
}
