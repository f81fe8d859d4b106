import { WavedeskError } from '../../errors.ts';
import { defaultFader, defaultStrip, defaultTrack, merged } from '../defaults.ts';
import { findParam, rangeOf, sendParam } from '../params.ts';
import { clipIdSequence, inOrderOfStart, makeChain, makeClip } from '../parts.ts';
import {
  TRACK_COLORS,
  colorOf,
  faderById,
  fadersOf,
  isStrip,
  stripById,
  stripsOf,
  trackById,
  unusedName,
} from '../queries.ts';
import { MASTER_ID, type Fader, type Session } from '../types.ts';
import type { Handlers } from './handler.ts';

/** An id, a name and a colour that set a new strip apart from the others. */
function identityFor(session: Session, wantedName: string): Pick<Fader, 'id' | 'name' | 'color'> {
  const faders = fadersOf(session);
  const names = new Set(faders.map(({ name }) => name));
  const ids = new Set(faders.map(({ id }) => id));
  const name = unusedName(wantedName.slice(0, 248), (candidate) => names.has(candidate));
  const colors = faders.flatMap((fader) => (fader.id === MASTER_ID ? [] : colorOf(session, fader)));
  const uses = TRACK_COLORS.map((color) => colors.filter((other) => other === color).length);
  return {
    id: unusedName(name, (id) => ids.has(id)),
    name,
    color: TRACK_COLORS[uses.indexOf(Math.min(...uses))],
  };
}

/** Drops the automation and the MIDI bindings of parameters that no longer exist. */
export function forgetParams(draft: Session, fader: Fader, isGone: (param: string) => boolean): void {
  fader.automation = fader.automation.filter(({ param }) => !isGone(param));
  draft.midi = draft.midi.filter(({ strip, param }) => strip !== fader.id || !isGone(param));
}

function setParam(fader: Fader, param: string, value: number | boolean): void {
  const [, effectId, name] = /^effects\.(.*)\.(\w+)$/s.exec(param) ?? [];
  const effect = isStrip(fader) ? fader.effects.find(({ id }) => id === effectId) : undefined;
  const send = isStrip(fader) ? fader.sends.find(({ to }) => sendParam(to) === param) : undefined;
  if (effect) effect.params = { ...effect.params, [name]: value };
  else if (send) send.gainDb = Number(value);
  else Object.assign(fader, { [param]: value });
}

export const stripEdits: Handlers<
  | 'addTrack'
  | 'addBus'
  | 'addVca'
  | 'removeStrips'
  | 'moveStrip'
  | 'duplicateTrack'
  | 'setStrip'
  | 'setParam'
  | 'setSend'
  | 'removeSend'
> = {
  addTrack(draft, { name, index = draft.tracks.length, settings, clips = [], effects = [] }, base) {
    const identity = identityFor(base, name);
    const nextId = clipIdSequence(base.tracks);
    draft.tracks.splice(index, 0, {
      ...merged({ ...defaultTrack(identity.id, identity.name), color: identity.color }, settings),
      clips: inOrderOfStart(clips.map((clip) => makeClip(clip, nextId()))),
      effects: makeChain(effects),
    });
  },

  addBus(draft, { name, members = [], effects = [] }, base) {
    const identity = identityFor(base, name);
    for (const member of members) stripById(draft, member).output = identity.id;
    draft.buses.push({
      ...defaultStrip(identity.id, identity.name),
      color: identity.color,
      effects: makeChain(effects),
    });
  },

  addVca(draft, { name, members = [] }, base) {
    const identity = identityFor(base, name);
    for (const member of members) stripById(draft, member).vca = identity.id;
    draft.vcas.push({ ...defaultFader(identity.id, identity.name), color: identity.color });
  },

  removeStrips(draft, { strips }, base) {
    const gone = new Set<string | null>(strips.map((id) => faderById(base, id).id));
    if (gone.has(MASTER_ID)) throw new WavedeskError('The master cannot be removed.');
    draft.tracks = draft.tracks.filter(({ id }) => !gone.has(id));
    draft.buses = draft.buses.filter(({ id }) => !gone.has(id));
    draft.vcas = draft.vcas.filter(({ id }) => !gone.has(id));
    draft.midi = draft.midi.filter(({ strip }) => !gone.has(strip));
    for (const strip of stripsOf(draft)) {
      // What fed a removed bus goes where the bus went.
      while (strip.output !== null && gone.has(strip.output))
        strip.output = stripById(base, strip.output).output;
      if (gone.has(strip.vca)) strip.vca = null;
      for (const effect of strip.effects) if (gone.has(effect.sidechain)) effect.sidechain = null;
      const deadSends = strip.sends.filter(({ to }) => gone.has(to)).map(({ to }) => sendParam(to));
      if (deadSends.length === 0) continue;
      strip.sends = strip.sends.filter(({ to }) => !gone.has(to));
      forgetParams(draft, strip, (param) => deadSends.includes(param));
    }
  },

  moveStrip(draft, { strip, index }) {
    const lists: Fader[][] = [draft.tracks, draft.buses, draft.vcas];
    const fader = faderById(draft, strip);
    const list = lists.find((faders) => faders.includes(fader));
    if (!list) throw new WavedeskError('The master cannot be moved.');
    list.splice(index, 0, ...list.splice(list.indexOf(fader), 1));
  },

  duplicateTrack(draft, edit, base) {
    const track = trackById(base, edit.track);
    const nextId = clipIdSequence(base.tracks);
    draft.tracks.splice(base.tracks.indexOf(track) + 1, 0, {
      ...track,
      ...identityFor(base, track.name),
      color: colorOf(base, track),
      armed: false,
      clips: track.clips.map((clip) => ({ ...clip, id: nextId() })),
      takes: track.takes.map((take) => ({ ...take, id: nextId() })),
    });
  },

  setStrip(draft, { strip, changes }) {
    const fader = faderById(draft, strip);
    for (const [field, value] of Object.entries(changes)) {
      if (value === undefined) continue;
      if (!(field in fader)) throw new WavedeskError(`${fader.name} has no ${field} to set.`);
      Object.assign(fader, { [field]: value });
    }
  },

  setParam(draft, { strip, param, value }, base) {
    const fader = faderById(base, strip);
    const info = findParam(base, fader, param);
    if (!info) throw new WavedeskError(`${fader.name} has no parameter "${param}".`);
    const { min, max } = rangeOf(info.spec);
    if (value < min || value > max)
      throw new WavedeskError(`${param} must be a number from ${min} to ${max}, not ${value}.`);
    const { spec } = info;
    setParam(
      faderById(draft, strip),
      param,
      spec.kind === 'toggle' ? value >= 0.5 : spec.integer ? Math.round(value) : value,
    );
  },

  setSend(draft, { strip, to, gainDb, preFader }) {
    const { sends } = stripById(draft, strip);
    const index = sends.findIndex((send) => send.to === to);
    if (index < 0) sends.push({ to, gainDb: gainDb ?? 0, preFader: preFader ?? false });
    else sends[index] = merged(sends[index], { gainDb, preFader });
  },

  removeSend(draft, edit) {
    const strip = stripById(draft, edit.strip);
    strip.sends = strip.sends.filter(({ to }) => to !== edit.to);
    forgetParams(draft, strip, (param) => param === sendParam(edit.to));
  },
};
