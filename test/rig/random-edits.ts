import { EFFECTS } from '../../engine/effects/registry.ts';
import { paramsOf, rangeOf } from '../../engine/session/params.ts';

/** A plausible edit of any type for this session, drawn with `random`. Some are impossible, and must be refused. */
export function randomEdit(session, random) {
  const upTo = (count) => Math.floor(random() * count);
  const pick = (items) => items[upTo(items.length)];
  const some = (items) => items.filter(() => random() < 0.5);
  const maybe = () => random() < 0.5;
  const frame = () => upTo(20) * 500;
  const range = (start = frame()) => ({ start, end: start + frame() });
  const newClip = () => ({
    file: pick(['a.wav', 'b.wav']),
    start: frame(),
    offset: frame(),
    length: 1 + frame(),
    fadeIn: upTo(300),
  });

  const strip = pick([...session.tracks, ...session.buses, session.master]);
  const track = pick(session.tracks) ?? { id: 'none', clips: [], takes: [] };
  const bus = pick(session.buses)?.id ?? 'none';
  const clips = some(session.tracks.flatMap((other) => other.clips)).map(({ id }) => id);
  const effect = pick(strip.effects)?.id ?? 'none';
  const marker = pick(session.markers)?.id ?? 'none';
  const take = pick(track.takes)?.id ?? 'none';
  const { param, spec } = pick(paramsOf(session, strip));
  const value = () => rangeOf(spec).min + random() * (rangeOf(spec).max - rangeOf(spec).min);
  const target = { strip: strip.id, param };
  const definition = pick(EFFECTS);

  const edits = {
    addTrack: () => ({
      name: pick(['Voice', 'master', 'a.b', 'Бас']),
      clips: [newClip(), newClip()],
      index: upTo(3),
    }),
    addBus: () => ({ name: 'Bus', members: some(session.tracks).map(({ id }) => id) }),
    addVca: () => ({ name: 'VCA', members: [strip.id] }),
    removeStrips: () => ({ strips: [pick([strip, ...session.vcas]).id] }),
    moveStrip: () => ({ strip: strip.id, index: upTo(4) }),
    duplicateTrack: () => ({ track: track.id }),
    setStrip: () => ({
      strip: strip.id,
      changes: pick([
        { output: bus },
        { solo: true },
        { name: 'New' },
        { armed: true },
        { channels: 1 + upTo(8) },
      ]),
    }),
    setParam: () => ({ ...target, value: value() }),
    setSend: () => ({ strip: strip.id, to: bus, preFader: maybe() }),
    removeSend: () => ({ strip: strip.id, to: bus }),
    addEffect: () => ({
      strip: strip.id,
      index: upTo(3),
      effect: { type: definition.type, params: pick(Object.values(definition.presets)) },
    }),
    removeEffect: () => ({ strip: strip.id, effect }),
    moveEffect: () => ({
      strip: strip.id,
      effect,
      toStrip: pick([strip, track]).id,
      index: upTo(3),
      copy: maybe(),
    }),
    setEffect: () => ({
      strip: strip.id,
      effect,
      ...pick([{ bypass: maybe() }, { sidechain: track.id }, { preset: 'Default' }]),
    }),
    setChain: () => ({ strip: strip.id, effects: [{ type: 'compressor' }, { type: 'compressor' }] }),
    addClips: () => ({ track: track.id, clips: [newClip()] }),
    moveClips: () => ({
      clips,
      byFrames: frame() - 5000,
      byTracks: upTo(3) - 1,
      copy: maybe(),
      withAutomation: maybe(),
    }),
    trimClips: () => ({ clips, edge: pick(['start', 'end']), byFrames: frame() - 5000 }),
    slipClips: () => ({ clips, byFrames: frame() - 5000 }),
    splitClips: () => ({ clips, at: frame() }),
    joinClips: () => ({ clips }),
    removeClips: () => ({ clips: some(clips), ripple: maybe(), withAutomation: maybe() }),
    removeRange: () => ({ tracks: [track.id], ...range(), ripple: maybe(), withAutomation: maybe() }),
    setClips: () => ({ clips, changes: pick([{ fadeOut: frame() }, { loop: range() }, { mute: true }]) }),
    retimeClips: () => ({ clips, speed: pick([0.5, 1, 3]), stretch: pick([1, 1.7]) }),
    reverseClip: () => ({ clip: clips[0] ?? 'none', sourceFrames: frame() }),
    addTakes: () => ({ track: track.id, takes: [newClip(), newClip()] }),
    compTake: () => ({ track: track.id, take, ...range() }),
    removeTake: () => ({ track: track.id, take }),
    setAutomation: () => ({
      ...target,
      points: [0, 1, 2].map(() => ({ at: frame(), value: value(), curve: upTo(5) - 2 })),
      range: maybe() ? range() : undefined,
    }),
    removeAutomation: () => target,
    addMarker: () => ({ at: frame(), length: pick([0, 100]) }),
    setMarker: () => ({ marker, changes: { at: frame() } }),
    removeMarker: () => ({ marker }),
    setTempo: () => ({ changes: { bpm: 60 + upTo(100) } }),
    setLoop: () => ({ changes: { ...range(), enabled: maybe() } }),
    setPunch: () => ({ changes: range() }),
    setMetronome: () => ({ changes: { enabled: maybe() } }),
    setTags: () => ({ tags: pick([{ title: 'T' }, { artist: 'A', title: 'T' }, {}]) }),
    setSampleRate: () => ({ sampleRate: pick([44_100, 48_000]) }),
    relink: () => ({ from: 'a.wav', to: 'c.wav' }),
    bindMidi: () => ({ ...target, channel: 1, controller: upTo(3) }),
    unbindMidi: () => target,
    batch: () => ({ label: 'Two', edits: [randomEdit(session, random), { type: 'addMarker', at: 1 }] }),
  };
  const type =
    session.tracks.length < 2
      ? 'addTrack'
      : pick([...Object.keys(edits), 'setAutomation', 'addEffect', 'moveClips']);
  return { type, ...edits[type]() };
}
