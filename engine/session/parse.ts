import { WavedeskError } from '../errors.ts';
import { withChanges } from '../tempo/changes.ts';
import { readAsTyped } from './as-typed.ts';
import { followTempo } from './bends/follow.ts';
import {
  FORMAT_VERSION,
  defaultFader,
  defaultSession,
  defaultStrip,
  defaultTrack,
  merged,
} from './defaults.ts';
import type { NewClip } from './edits/types.ts';
import { makeChain } from './effect-slots.ts';
import { inFolderOrder } from './folders.ts';
import { canonicalParam } from './lane-names.ts';
import { checkModulators, makeModulators } from './modulators.ts';
import { makeNoteParts } from './notes/track.ts';
import { clipIdSequence, idSequence, inOrderOfStart, makeClip, makeLane } from './parts.ts';
import { unusedName } from './queries.ts';
import { checkRouting } from './routing.ts';
import { sessionFile, type SessionFile } from './schema.ts';
import { MASTER_ID, type Clip, type Fader, type Marker, type Session, type Strip } from './types.ts';
import { validate } from './validation.ts';
import { checkRanges } from './variations.ts';

type BusFile = NonNullable<SessionFile['buses']>[number];

export const emptySession = (sampleRate?: number): Session => defaultSession(sampleRate);

function refuseNewer(json: unknown): void {
  const version = typeof json === 'object' && json !== null && 'version' in json ? json.version : undefined;
  if (typeof version === 'number' && version > FORMAT_VERSION) {
    throw new WavedeskError(
      `version ${version} comes from a newer Wavedesk; this one reads version ${FORMAT_VERSION}. Update Wavedesk to open it.`,
    );
  }
}

/** Gives out ids: a stated one must be unique, and a missing one is the name, numbered if that is taken. */
function faderIds(file: SessionFile): (fader: { id?: string; name: string }, where: string) => string {
  const { tracks = [], buses = [], vcas = [] } = file;
  const stated = new Set([...tracks, ...buses, ...vcas].map(({ id }) => id));
  const given = new Set([MASTER_ID]);
  return ({ id, name }, where) => {
    if (id !== undefined && given.has(id))
      throw new WavedeskError(`${where}id must be unique, but "${id}" is already in use.`);
    id ??= unusedName(name, (candidate) => given.has(candidate) || stated.has(candidate));
    given.add(id);
    return id;
  };
}

/** Keeps stated ids, except a repeat, which comes from copying a line by hand and harms nothing. */
function uniqueIds(nextId: () => string): (stated: string | undefined) => string {
  const given = new Set<string>();
  return (stated) => {
    const id = stated === undefined || given.has(stated) ? nextId() : stated;
    given.add(id);
    return id;
  };
}

function stripParts(
  file: Partial<BusFile>,
  where: string,
): Pick<Strip, 'effects' | 'sends' | 'modulators' | 'automation'> {
  return {
    effects: makeChain(file.effects ?? [], where),
    sends: (file.sends ?? []).map(({ to, gainDb = 0, preFader = false }) => ({ to, gainDb, preFader })),
    modulators: makeModulators(file.modulators ?? [], undefined, where),
    automation: [],
  };
}

function settleTargets(session: Session, strip: Strip, where: string): void {
  for (const modulator of strip.modulators)
    modulator.targets = modulator.targets.map(({ param, depth }) => ({
      param: canonicalParam(strip, param),
      depth,
    }));
  strip.variedRanges = strip.variedRanges.map((range) => ({
    ...range,
    param: canonicalParam(strip, range.param),
  }));
  checkModulators(session, strip, where);
  checkRanges(session, strip, where);
}

function addLanes(session: Session, fader: Fader, lanes: BusFile['automation'], where: string): void {
  for (const [index, { param, points = [] }] of (lanes ?? []).entries()) {
    const lane = makeLane(
      session,
      fader,
      canonicalParam(fader, param),
      points,
      `${where}automation[${index}].`,
    );
    if (fader.automation.some((other) => other.param === lane.param)) {
      throw new WavedeskError(
        `${where}automation[${index}].param must be unique, but "${param}" already has a lane.`,
      );
    }
    fader.automation.push(lane);
  }
}

function parseExactly(json: unknown): Session {
  const file = validate(sessionFile, json, 'The session');
  const { tracks = [], buses = [], vcas = [], master = {}, markers = [] } = file;
  const base = defaultSession(file.sampleRate);
  const faderId = faderIds(file);
  const clipId = uniqueIds(clipIdSequence(tracks));
  const markerId = uniqueIds(
    idSequence(
      'm',
      markers.map(({ id }) => id),
    ),
  );
  const makeClips = (clips: NewClip[] | undefined, where: string): Clip[] =>
    clips?.map((clip, index) => makeClip(clip, clipId(clip.id), `${where}[${index}].`)) ?? [];

  // Buses take their ids first, so that an output still finds a bus that shares its name with a track.
  const madeBuses = buses.map((bus, index) => {
    const where = `buses[${index}].`;
    return merged(defaultStrip(faderId(bus, where), bus.name), { ...bus, ...stripParts(bus, where) });
  });
  const session: Session = {
    ...base,
    tempo: withChanges(merged(base.tempo, file.tempo), file.tempo?.changes ?? []),
    tags: file.tags ?? {},
    tracks: tracks.map((track, index) => {
      const where = `tracks[${index}].`;
      return merged(defaultTrack(faderId(track, where), track.name), {
        ...track,
        ...stripParts(track, where),
        clips: inOrderOfStart(makeClips(track.clips, `${where}clips`)),
        takes: makeClips(track.takes, `${where}takes`),
        ...makeNoteParts(track, clipId, where),
      });
    }),
    buses: madeBuses,
    vcas: vcas.map((vca, index) =>
      merged(defaultFader(faderId(vca, `vcas[${index}].`), vca.name), { ...vca, automation: [] }),
    ),
    master: merged(base.master, { ...master, ...stripParts(master, 'master.') }),
    markers: markers
      .map(({ id, name = '', at, length = 0, fault }) =>
        merged<Marker>({ id: markerId(id), name, at, length }, { fault }),
      )
      .sort((first, second) => first.at - second.at),
    loop: merged(base.loop, file.loop),
    punch: merged(base.punch, file.punch),
    metronome: merged(base.metronome, file.metronome),
    midi: file.midi ?? [],
    exports: file.exports ?? [],
    checks: file.checks ?? [],
    reference: file.reference
      ? { file: file.reference.file, offsetSeconds: file.reference.offsetSeconds ?? 0 }
      : null,
  };
  checkRouting(session);
  for (const kind of ['tracks', 'buses'] as const)
    session[kind].forEach((strip, index) => settleTargets(session, strip, `${kind}[${index}].`));
  settleTargets(session, session.master, 'master.');
  for (const kind of ['tracks', 'buses', 'vcas'] as const) {
    session[kind].forEach((fader, index) =>
      addLanes(session, fader, file[kind]?.[index].automation, `${kind}[${index}].`),
    );
  }
  addLanes(session, session.master, master.automation, 'master.');
  return followTempo(inFolderOrder(session));
}

/**
 * Checks the contents of a session file and fills in its defaults. Values may be typed with their units. A mistake is
 * reported with its path.
 */
export function parseSession(json: unknown): Session {
  refuseNewer(json);
  try {
    return parseExactly(json);
  } catch (error) {
    // Only now is it worth a second pass, which a file that we wrote never needs.
    if (error instanceof WavedeskError) return parseExactly(readAsTyped(json));
    throw error;
  }
}
