// A project's <Structure>: its tracks, their channels, and the routes between them.
import { MAX_STRIP_CHANNELS } from '../../session/meters.ts';
import { STRIP_PARAMS } from '../../session/params.ts';
import { LIMITS } from '../../session/schema.ts';
import type { CurvePoint } from '../curves.ts';
import { overLimit } from '../limits.ts';
import { emptyChannel, type ForeignChannel } from '../project.ts';
import { child, childrenOf, flagAt, numberAt, type XmlElement } from '../xml.ts';
import { APPLICATION, ownId } from './names.ts';
import { valueOf, type Target } from './parameters.ts';
import { readDevices, type DeviceContext } from './read-devices.ts';

export interface MixerContext extends Pick<DeviceContext, 'report' | 'stateOf'> {
  /** The id that a channel of this name had when we wrote the project, for one that has been renumbered. */
  idByName(name: string): string | undefined;
}

export interface Mixer {
  readonly channels: readonly ForeignChannel[];
  /** By the XML id of a track or of its channel. */
  readonly channelsById: ReadonlyMap<string | undefined, ForeignChannel>;
  /** By the XML id of a parameter. */
  readonly targets: ReadonlyMap<string | undefined, Target>;
}

interface Entry {
  readonly track?: XmlElement;
  readonly node?: XmlElement;
  /** The nearest track around it that can sum it. */
  readonly parent?: Entry;
  readonly folder?: Entry;
}

const MAX_CHANNELS = LIMITS.tracks + 2 * LIMITS.buses;

const isFolder = (track: XmlElement | undefined): boolean => child(track, 'Track') !== undefined;

/** A folder with no channel only groups tracks on the screen, as one of ours does that has no bus. */
const statedRoleOf = ({ track, node }: Entry): string =>
  node?.attributes.role ?? (!node && isFolder(track) ? 'vca' : 'regular');

function* entriesIn(holder: XmlElement | undefined, parent?: Entry, folder?: Entry): Generator<Entry> {
  for (const item of holder?.children ?? []) {
    if (item.name === 'Channel' && holder?.name !== 'Track') yield { node: item };
    if (item.name !== 'Track') continue;
    const entry = { track: item, node: child(item, 'Channel'), parent, folder };
    yield entry;
    yield* entriesIn(item, statedRoleOf(entry) === 'vca' ? parent : entry, entry);
  }
}

function describeChannel(
  entry: Entry,
  isMaster: boolean,
  { report, idByName }: MixerContext,
): ForeignChannel {
  const { track, node } = entry;
  const statedRole = statedRoleOf(entry);
  const role = isMaster
    ? 'master'
    : statedRole === 'vca'
      ? 'vca'
      : statedRole === 'regular'
        ? 'track'
        : 'bus';
  const name = track?.attributes.name || node?.attributes.name || (isMaster ? 'Master' : 'Track');
  const stated = Math.round(numberAt(node, 'audioChannels') || 2);
  const count = report.within(stated, { min: 1, max: MAX_STRIP_CHANNELS }, 'The number of channels', name);
  if (role === 'vca' && !isFolder(track))
    report.add('A VCA controls nothing, because the format does not name its members', name);
  return emptyChannel({
    id: ownId(node?.attributes.id) ?? idByName(name),
    name,
    role,
    color: track?.attributes.color ?? node?.attributes.color,
    settings: {
      gainDb: valueOf(child(node, 'Volume'), STRIP_PARAMS.gainDb) ?? 0,
      pan: valueOf(child(node, 'Pan'), STRIP_PARAMS.pan) ?? 0,
      mute: flagAt(child(node, 'Mute'), 'value') ?? false,
      solo: flagAt(node, 'solo') ?? false,
      // Most programs call every track stereo, whatever it holds.
      channels: count === 2 ? null : count,
    },
  });
}

export function readMixer(project: XmlElement, context: MixerContext): Mixer {
  const { report } = context;
  const entries = [...entriesIn(child(project, 'Structure'))];
  if (entries.length > MAX_CHANNELS) throw overLimit('The project', `${MAX_CHANNELS} channels`);
  // Bitwig calls the channel of a group a master too, but that one leads somewhere.
  const master = entries.findLast(
    ({ node, parent }) => node?.attributes.role === 'master' && !node.attributes.destination && !parent,
  );
  const channels = new Map(
    entries.map((entry) => [entry, describeChannel(entry, entry === master, context)]),
  );
  const channelsById = new Map<string | undefined, ForeignChannel>();
  for (const [{ track, node }, channel] of channels)
    for (const id of [track?.attributes.id, node?.attributes.id]) if (id) channelsById.set(id, channel);

  const targets = new Map<string | undefined, Target>();
  const aim = (parameter: XmlElement | undefined, spec: Target['spec']): CurvePoint[] => {
    const points: CurvePoint[] = [];
    if (parameter?.attributes.id) targets.set(parameter.attributes.id, { parameter, spec, points });
    return points;
  };
  const isOurs = child(project, 'Application')?.attributes.name === APPLICATION;
  for (const [{ node, parent, folder }, channel] of channels) {
    const offer: DeviceContext['offer'] = (parameter, param, spec) =>
      channel.lanes.set(param, aim(parameter, spec));
    offer(child(node, 'Volume'), 'gainDb', STRIP_PARAMS.gainDb);
    offer(child(node, 'Pan'), 'pan', STRIP_PARAMS.pan);
    offer(child(node, 'Mute'), 'mute', STRIP_PARAMS.mute);
    readDevices(child(node, 'Devices'), { ...context, channel, offer });
    channel.output = channelsById.get(node?.attributes.destination) ?? (parent && channels.get(parent));
    channel.folder = folder && channels.get(folder);
    if (isOurs && channel.role !== 'master') channel.output ??= null;
    for (const send of childrenOf(child(node, 'Sends'), 'Send')) {
      const to = channelsById.get(send.attributes.destination);
      const gainDb = valueOf(child(send, 'Volume'), STRIP_PARAMS.gainDb) ?? 0;
      if (!to || flagAt(child(send, 'Enable'), 'value') === false) {
        if (gainDb > STRIP_PARAMS.gainDb.min)
          report.add('A send that is off or leads nowhere was left out', channel.name);
        continue;
      }
      if (Math.abs(valueOf(child(send, 'Pan'), STRIP_PARAMS.pan) ?? 0) > 1e-3)
        report.add("A send's own pan was left out", channel.name);
      channel.sends.push({
        to,
        gainDb,
        preFader: send.attributes.type === 'pre',
        points: aim(child(send, 'Volume'), STRIP_PARAMS.gainDb),
      });
    }
  }
  return { channels: [...channels.values()], channelsById, targets };
}
