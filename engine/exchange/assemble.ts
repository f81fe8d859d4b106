// Makes a session file of a foreign project: it sorts channels into tracks and buses, and keeps to our limits.
import { defaultSession, defaultTrack } from '../session/defaults.ts';
import type { NewInstrument } from '../session/edits/types.ts';
import { SILENT_DB, STRIP_PARAMS, paramsOf, rangeOf, sendParam } from '../session/params.ts';
import { makeChain, makeInstrument } from '../session/effect-slots.ts';
import { unusedName } from '../session/queries.ts';
import { LIMITS, type SessionFile } from '../session/schema.ts';
import { MASTER_ID, USUAL_LAYOUT, type Strip } from '../session/types.ts';
import { sessionClip } from './clips.ts';
import type { CurvePoint } from './curves.ts';
import type { ForeignChannel, ForeignClip, ForeignProject, ForeignSend } from './project.ts';
import type { Report } from './report.ts';
import { heldTempo } from './tempo.ts';

type TrackFile = NonNullable<SessionFile['tracks']>[number];
type BusFile = NonNullable<SessionFile['buses']>[number];
type Routes = Map<ForeignChannel, { output: ForeignChannel | null | undefined; sends: ForeignSend[] }>;

const MAX_NAME_LENGTH = 240;
/** A gain of 0.316228 was set as -10 dB, not as -9.999994. */
const SETTING_DECIMALS = 4;

/** Outputs come first, so it is a send that gives way where the two would make a loop. */
function routesOf(channels: readonly ForeignChannel[], report: Report): Routes {
  const feeds = new Map(channels.map((channel) => [channel, new Set<ForeignChannel>()]));
  const connect = (from: ForeignChannel, to: ForeignChannel): boolean => {
    const reached = new Set([to]);
    for (const channel of reached) feeds.get(channel)?.forEach((next) => reached.add(next));
    if (!reached.has(from)) return feeds.get(from)?.add(to) !== undefined;
    report.add('A route that leads back to its own start was left out', from.name);
    return false;
  };
  const routes: Routes = new Map();
  for (const channel of channels) {
    const { output } = channel;
    const isToMaster = output === undefined || output?.role === 'master' || output?.role === 'vca';
    routes.set(channel, {
      output: isToMaster ? undefined : output && (connect(channel, output) ? output : null),
      sends: [],
    });
  }
  for (const [channel, { sends }] of routes) {
    // Some programs give every channel a silent send to every bus.
    for (const send of channel.sends.filter(
      ({ gainDb, points }) => gainDb > SILENT_DB || points.length > 0,
    )) {
      if (channel.role === 'master' || send.to.role === 'master' || send.to.role === 'vca')
        report.add('A send to or from the master was left out', channel.name);
      else if (sends.some(({ to }) => to === send.to))
        report.add('A second send to the same bus was left out', channel.name);
      else if (connect(channel, send.to)) sends.push(send);
    }
  }
  return routes;
}

class Assembly {
  readonly #sampleRate: number;
  readonly #report: Report;
  readonly #routes: Routes;
  readonly #ids = new Map<ForeignChannel, string>();
  readonly #takenIds = new Set([MASTER_ID]);

  constructor({ channels, sampleRate }: ForeignProject, report: Report) {
    this.#sampleRate = sampleRate;
    this.#report = report;
    this.#routes = routesOf(channels, report);
    for (const channel of [...channels.filter(({ id }) => id), ...channels.filter(({ id }) => !id)])
      this.#ids.set(
        channel,
        channel.role === 'master' ? MASTER_ID : this.#freeId(channel.id || channel.name),
      );
  }

  frameAt(seconds: number): number {
    return Math.max(0, Math.min(LIMITS.frame, Math.round(seconds * this.#sampleRate)));
  }

  /** The channels that others feed. */
  get receivers(): Set<ForeignChannel | null | undefined> {
    return new Set(
      [...this.#routes.values()].flatMap(({ output, sends }) => [output, ...sends.map(({ to }) => to)]),
    );
  }

  /** `instrument` is given if the strip will have it, so that its lanes are kept. */
  strip(channel: ForeignChannel, instrument?: NewInstrument): BusFile {
    const { name, settings, effects, folder } = channel;
    const { output, sends = [] } = this.#routes.get(channel) ?? {};
    const within = (value: number, param: 'gainDb' | 'pan' | 'width'): number =>
      this.#report.within(
        Number(value.toFixed(SETTING_DECIMALS)),
        STRIP_PARAMS[param],
        `The ${STRIP_PARAMS[param].label.toLowerCase()}`,
        name,
      );
    const lanes = [
      ...channel.lanes,
      ...sends.map(({ to, points }) => [sendParam(this.#idOf(to)), points] as const),
    ];
    const ownSends = sends.map(({ to, gainDb, preFader }) => ({
      to: this.#idOf(to),
      gainDb: within(gainDb, 'gainDb'),
      preFader,
    }));
    const params = paramsOf(defaultSession(), {
      ...defaultTrack('', name),
      instrument: instrument ? makeInstrument(instrument) : null,
      effects: makeChain(effects),
      sends: ownSends,
    } as Strip);
    return {
      id: this.#idOf(channel),
      name: this.#report.shortened(name, MAX_NAME_LENGTH),
      color: /^#[\da-f]{6}/i.exec(channel.color ?? '')?.[0] ?? null,
      layout: USUAL_LAYOUT,
      ...(folder && folder.role !== 'master' && { folder: this.#idOf(folder) }),
      ...settings,
      gainDb: within(settings.gainDb, 'gainDb'),
      pan: within(settings.pan, 'pan'),
      width: within(settings.width ?? 1, 'width'),
      output: output === undefined ? MASTER_ID : output && this.#idOf(output),
      effects,
      sends: ownSends,
      automation: lanes.flatMap(([param, points]) => {
        const spec = params.find((info) => info.param === param)?.spec;
        if (points.length > 0 && !spec)
          this.#report.add('Automation of a setting that cannot move here was left out', name);
        return spec && points.length > 0 ? { param, points: this.#points(points, rangeOf(spec), name) } : [];
      }),
    };
  }

  clips(channel: ForeignChannel): Partial<TrackFile> {
    const { name, clips, takes } = channel;
    const convert = (list: ForeignClip[]): TrackFile['clips'] =>
      list.flatMap((clip) => sessionClip(clip, this.#sampleRate, this.#report, name) ?? []);
    return { clips: convert(clips), takes: convert(takes), ...this.#notes(channel) };
  }

  #notes({ name, noteClips, instrument, playsDrums = false }: ForeignChannel): Partial<TrackFile> {
    if (noteClips.length === 0 && !instrument) return {};
    if (!instrument)
      this.#report.add(`Notes are played by General MIDI's ${playsDrums ? 'drums' : 'piano'}`, name);
    return {
      instrument: instrument ?? { type: 'soundfont', params: { drums: playsDrums } },
      noteClips: noteClips.map(({ id, notes, ...clip }) => ({
        ...clip,
        id: id || undefined,
        name: this.#report.shortened(clip.name, MAX_NAME_LENGTH),
        notes: notes.map(({ id: _id, ...note }) => note),
      })),
    };
  }

  /** A bus holds no clips, so they get a track that feeds it. */
  feeder(channel: ForeignChannel, isFolder: boolean): TrackFile {
    const name = `${channel.name.slice(0, MAX_NAME_LENGTH)} clips`;
    const folder = isFolder ? channel : channel.folder;
    return {
      id: this.#freeId(name),
      name,
      layout: USUAL_LAYOUT,
      output: this.#idOf(channel),
      folder: folder && folder.role !== 'master' ? this.#idOf(folder) : undefined,
      ...this.clips(channel),
    };
  }

  #idOf(channel: ForeignChannel): string {
    return this.#ids.get(channel) ?? MASTER_ID;
  }

  #freeId(wanted: string): string {
    const id = unusedName(wanted.slice(0, MAX_NAME_LENGTH + 50), (candidate) =>
      this.#takenIds.has(candidate),
    );
    this.#takenIds.add(id);
    return id;
  }

  /** A lane that begins before the timeline starts at the value that it has reached by then. */
  #points(
    points: readonly CurvePoint[],
    range: { min: number; max: number },
    place: string,
  ): { at: number; value: number }[] {
    const sorted = [...points].sort((first, second) => first.seconds - second.seconds);
    const early = sorted.findLastIndex(({ seconds }) => seconds < 0);
    if (early >= 0) {
      const [from, to = { ...from, seconds: 0 }] = sorted.slice(early, early + 2);
      const value = from.value + ((to.value - from.value) * from.seconds) / (from.seconds - to.seconds);
      sorted.splice(0, early + 1, { seconds: 0, value });
    }
    return sorted.map(({ seconds, value }) => ({
      at: this.frameAt(seconds),
      value: this.#report.within(value, range, 'An automated value', place),
    }));
  }
}

export function assemble(project: ForeignProject, report: Report): SessionFile {
  const { sampleRate, tempo, tags, channels, markers, loop } = project;
  const assembly = new Assembly(project, report);
  const { receivers } = assembly;
  const folders = new Set(channels.map(({ folder }) => folder));
  const file: SessionFile & Required<Pick<SessionFile, 'tracks' | 'buses' | 'vcas'>> = {
    version: 1,
    sampleRate,
    tempo: heldTempo(tempo, report),
    tags: Object.fromEntries(
      Object.entries(tags).flatMap(([name, text]) =>
        text === '' ? [] : [[name, report.shortened(text, 10_000)]],
      ),
    ),
    tracks: [],
    buses: [],
    vcas: [],
    markers: markers.map(({ name, start, end }) => {
      const at = assembly.frameAt(start);
      return {
        name: report.shortened(name, MAX_NAME_LENGTH),
        at,
        length: Math.max(0, assembly.frameAt(end) - at),
      };
    }),
    loop: loop && {
      start: assembly.frameAt(loop.start),
      end: assembly.frameAt(loop.end),
      enabled: loop.enabled,
    },
  };
  for (const channel of channels) {
    const staysTrack = channel.role === 'track' && !receivers.has(channel) && !folders.has(channel);
    const strip = assembly.strip(channel, staysTrack ? channel.instrument : undefined);
    const {
      id,
      name,
      color,
      gainDb,
      mute,
      solo,
      automation,
      output: _output,
      sends: _sends,
      folder,
      ...rest
    } = strip;
    if (staysTrack) {
      file.tracks.push({ ...strip, ...assembly.clips(channel) });
      continue;
    }
    const folded = channel.folded && { folded: true };
    if (channel.role === 'master') file.master = { name, color, gainDb, mute, solo, automation, ...rest };
    else if (channel.role === 'vca') {
      const lanes = automation?.filter(({ param }) => param === 'gainDb' || param === 'mute');
      file.vcas.push({ id, name, color, gainDb, mute, solo, automation: lanes, folder, ...folded });
      continue;
    } else file.buses.push({ ...strip, ...folded });
    if (channel.clips.length + channel.noteClips.length > 0)
      file.tracks.push(assembly.feeder(channel, folders.has(channel)));
  }
  return file;
}
