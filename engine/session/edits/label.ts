import { findEffect } from '../../effects/registry.ts';
import { findParam } from '../params.ts';
import { findFader, findStrip } from '../queries.ts';
import type { ParamRef, Session, SwitchedRange } from '../types.ts';
import type { ClipChanges, Edit, EditOf, StripChanges } from './types.ts';

const count = (items: readonly unknown[], noun: string): string =>
  items.length === 1 ? noun : `${items.length} ${noun}s`;

const STRIP_FIELDS: Partial<Record<keyof StripChanges, string>> = {
  color: 'colour',
  gainDb: 'volume',
  invert: 'polarity',
  soloSafe: 'solo-safe',
  deviceOutputs: 'device outputs',
  automationMode: 'automation mode',
  vca: 'VCA',
  monitor: 'monitoring',
};

function stripChange(name: string, changes: StripChanges): string {
  const [field, value] = (Object.entries(changes)[0] ?? ['settings']) as [keyof StripChanges, unknown];
  if (field === 'name') return `Rename ${name}`;
  if (field === 'mute') return `${value ? 'Mute' : 'Unmute'} ${name}`;
  if (field === 'solo') return `${value ? 'Solo' : 'Unsolo'} ${name}`;
  if (field === 'armed') return `${value ? 'Arm' : 'Disarm'} ${name}`;
  if (field === 'frozen') return `${value ? 'Freeze' : 'Unfreeze'} ${name}`;
  return `Change ${STRIP_FIELDS[field] ?? field} of ${name}`;
}

function clipChange(changes: ClipChanges): string {
  const fields = Object.keys(changes);
  if (fields.every((field) => field.startsWith('fade'))) return 'Fade';
  if (fields.length > 1) return 'Change';
  if (changes.mute !== undefined) return changes.mute ? 'Mute' : 'Unmute';
  if (changes.loop !== undefined) return changes.loop ? 'Loop' : 'Stop looping';
  return { name: 'Rename', gainDb: 'Change gain of' }[fields[0]] ?? 'Change';
}

function switchLabel(name: string, changes: Partial<SwitchedRange>, before: SwitchedRange): string {
  const { start = before.start, end = before.end, enabled = before.enabled } = changes;
  if (end <= start) return `Remove ${name} range`;
  if (start !== before.start || end !== before.end) return `Set ${name} range`;
  return `Turn ${name} ${enabled ? 'on' : 'off'}`;
}

/** What the history calls an edit, given the session before it. */
export function labelOf(session: Session, edit: Edit): string {
  const nameOf = (id: string): string => findFader(session, id)?.name ?? id;
  const definitionOf = ({
    strip,
    effect,
  }: {
    strip: string;
    effect: string;
  }): ReturnType<typeof findEffect> =>
    findEffect(findStrip(session, strip)?.effects.find(({ id }) => id === effect)?.type ?? '');
  const paramOf = ({ strip, param }: ParamRef): string => {
    const fader = findFader(session, strip);
    return `${(fader && findParam(session, fader, param)?.label) ?? param} of ${nameOf(strip)}`;
  };
  const effectChange = (change: EditOf<'setEffect'>): string => {
    const definition = definitionOf(change);
    const names = Object.keys(change.params ?? {});
    if (change.preset !== undefined) return `Load ${definition?.label} preset ${change.preset}`;
    if (change.bypass !== undefined) return `${change.bypass ? 'Bypass' : 'Enable'} ${definition?.label}`;
    if (change.sidechain !== undefined) return `Change sidechain of ${definition?.label}`;
    return `Change ${definition?.label}${names.length === 1 ? `: ${definition?.params[names[0]]?.label}` : ''}`;
  };

  switch (edit.type) {
    case 'batch':
      return edit.label;
    case 'addTrack':
      return `Add track ${edit.name}`;
    case 'addBus':
      return `Add bus ${edit.name}`;
    case 'addVca':
      return `Add VCA ${edit.name}`;
    case 'removeStrips':
      return `Remove ${edit.strips.length === 1 ? nameOf(edit.strips[0]) : count(edit.strips, 'track')}`;
    case 'moveStrip':
      return `Reorder ${nameOf(edit.strip)}`;
    case 'duplicateTrack':
      return `Duplicate ${nameOf(edit.track)}`;
    case 'setStrip':
      return stripChange(nameOf(edit.strip), edit.changes);
    case 'setParam':
      return edit.param === 'mute'
        ? stripChange(nameOf(edit.strip), { mute: edit.value >= 0.5 })
        : `Change ${paramOf(edit)}`;
    case 'setSend':
      return `Send ${nameOf(edit.strip)} to ${nameOf(edit.to)}`;
    case 'removeSend':
      return `Remove send to ${nameOf(edit.to)}`;
    case 'addEffect':
      return `Add ${findEffect(edit.effect.type)?.label} to ${nameOf(edit.strip)}`;
    case 'removeEffect':
      return `Remove ${definitionOf(edit)?.label} from ${nameOf(edit.strip)}`;
    case 'moveEffect':
      return `${edit.copy ? 'Copy' : 'Move'} ${definitionOf(edit)?.label}`;
    case 'setEffect':
      return effectChange(edit);
    case 'setChain':
      return `Replace the effects of ${nameOf(edit.strip)}`;
    case 'addClips':
      return `Add ${count(edit.clips, 'clip')}`;
    case 'moveClips':
      return `${edit.copy ? 'Copy' : 'Move'} ${count(edit.clips, 'clip')}`;
    case 'trimClips':
      return `Trim ${count(edit.clips, 'clip')}`;
    case 'slipClips':
      return `Slip ${count(edit.clips, 'clip')}`;
    case 'splitClips':
      return `Split ${count(edit.clips, 'clip')}`;
    case 'joinClips':
      return `Join ${count(edit.clips, 'clip')}`;
    case 'removeClips':
      return `${edit.ripple ? 'Ripple delete' : 'Delete'} ${count(edit.clips, 'clip')}`;
    case 'removeRange':
      return `${edit.ripple ? 'Ripple delete' : 'Delete'} range`;
    case 'setClips':
      return `${clipChange(edit.changes)} ${count(edit.clips, 'clip')}`;
    case 'retimeClips':
      return `${edit.speed === undefined ? 'Stretch' : 'Change speed of'} ${count(edit.clips, 'clip')}`;
    case 'reverseClip':
      return 'Reverse clip';
    case 'addTakes':
      return `Record ${nameOf(edit.track)}`;
    case 'compTake':
      return `Comp ${nameOf(edit.track)}`;
    case 'removeTake':
      return 'Delete take';
    case 'setAutomation':
      return `Automate ${paramOf(edit)}`;
    case 'removeAutomation':
      return `Remove automation: ${paramOf(edit)}`;
    case 'addMarker':
      return edit.length ? 'Add region' : 'Add marker';
    case 'setMarker':
      return edit.changes.name === undefined ? 'Move marker' : 'Rename marker';
    case 'removeMarker':
      return 'Delete marker';
    case 'setTempo':
      return edit.changes.bpm === undefined ? 'Change metre' : 'Change tempo';
    case 'setLoop':
      return switchLabel('loop', edit.changes, session.loop);
    case 'setPunch':
      return switchLabel('punch', edit.changes, session.punch);
    case 'setMetronome':
      if (edit.changes.enabled !== undefined) return `Turn metronome ${edit.changes.enabled ? 'on' : 'off'}`;
      return edit.changes.countInBars === undefined ? 'Change metronome level' : 'Change count-in';
    case 'setTags':
      return 'Change tags';
    case 'setSampleRate':
      return 'Change sample rate';
    case 'relink':
      return 'Relink file';
    case 'bindMidi':
      return `Bind MIDI to ${paramOf(edit)}`;
    case 'unbindMidi':
      return `Unbind MIDI from ${paramOf(edit)}`;
  }
}
