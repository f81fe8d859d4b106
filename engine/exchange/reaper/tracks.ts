// REAPER's tracks as channels. Any track can be a folder, and sends are listed by the track that receives them.
import { effectParam, levelToGain } from '../../session/params.ts';
import { LIMITS } from '../../session/schema.ts';
import { levelOf } from '../curves.ts';
import { overLimit } from '../limits.ts';
import { emptyChannel, type ForeignChannel } from '../project.ts';
import { find, findAll, numberIn, numbersOf, type Chunk } from './chunks.ts';
import { levelLane, muteLane, panLane, widthLane, type EnvelopeContext } from './envelopes.ts';
import { readItem, type ItemContext } from './items.ts';

export type ProjectContext = Omit<ItemContext, 'place'>;

const HAS_COLOR = 0x1000000;
/** In this mode the fader adds to its envelope. In the others, the envelope replaces it. */
const TRIM_MODE = 0;
const FIXED_LANES = 2;
/** A folder's tracks are at their smallest, or hidden. */
const COLLAPSED = 2;
const DUAL_PAN = 6;
const PLUG_INS = ['VST', 'AU', 'CLAP', 'LV2', 'DX', 'JS', 'CONTAINER', 'VIDEO_EFFECT'];

function colorOf(value: number): string | undefined {
  const hex = (shift: number): string => ((value >> shift) & 0xff).toString(16).padStart(2, '0');
  return value & HAS_COLOR ? `#${hex(0)}${hex(8)}${hex(16)}` : undefined;
}

/** `prefix` is `MASTER` for the master, whose lines lie in the project itself. */
function readEnvelopes(
  channel: ForeignChannel,
  lines: readonly Chunk[],
  prefix: string,
  context: EnvelopeContext,
): void {
  const { settings, lanes, effects } = channel;
  const envelope = (name: string): Chunk | undefined => find(lines, prefix + name);
  const trims = numbersOf(lines)(`${prefix}AUTOMODE`) === TRIM_MODE;
  lanes.set('gainDb', levelLane(envelope('VOLENV2'), trims ? levelToGain(settings.gainDb) : 1, context));
  lanes.set('pan', panLane(envelope('PANENV2'), trims ? settings.pan : 0, context));
  lanes.set('width', widthLane(envelope('WIDTHENV2'), trims ? (settings.width ?? 1) : 1, context));
  lanes.set('mute', settings.mute ? [] : muteLane(envelope('MUTEENV'), context));
  for (const [id, name] of Object.entries({ 'pre-fx': 'VOLENV', trim: 'VOLENV3' })) {
    const points = levelLane(envelope(name), 1, context);
    if (points.length > 0) effects.push({ id, type: 'gain' });
    lanes.set(effectParam(id, 'gainDb'), points);
  }
  if (['PANENV', 'WIDTHENV'].some((name) => panLane(envelope(name), 0, context).length > 0))
    context.report.add('A pan or width envelope before the effects was left out', context.place);
}

function reportEffects(chain: Chunk | undefined, { report, place }: EnvelopeContext): void {
  for (const { name, words } of chain?.children ?? [])
    if (PLUG_INS.includes(name))
      report.add('A plug-in was left out', `${words[0]?.replace(/^\w+: /, '') ?? name} on ${place}`);
}

function readTrack({ children: lines }: Chunk, index: number, project: ProjectContext): ForeignChannel {
  const setting = numbersOf(lines);
  const name = find(lines, 'NAME')?.words[0] || `Track ${index + 1}`;
  const context = { ...project, place: name };
  const channel = emptyChannel({
    name,
    role: setting('ISBUS') === 1 ? 'bus' : 'track',
    color: colorOf(setting('PEAKCOL')),
    settings: {
      gainDb: levelOf(setting('VOLPAN', 0, 1)),
      pan: setting('VOLPAN', 1),
      mute: setting('MUTESOLO') !== 0,
      solo: setting('MUTESOLO', 1) !== 0,
      soloSafe: setting('MUTESOLO', 2) !== 0,
      invert: setting('IPHASE') !== 0,
      width: setting('WIDTH', 0, 1),
      // Every track is stereo, so its pan is a balance even where its clips are mono.
      channels: 2,
    },
  });
  readEnvelopes(channel, lines, '', context);
  reportEffects(find(lines, 'FXCHAIN'), context);
  if (setting('NCHAN', 0, 2) > 2) context.report.add('A track of more than two channels is now stereo', name);
  if (setting('PANMODE') === DUAL_PAN || ![-1, 1].includes(setting('VOLPAN', 2, -1)))
    context.report.add("A track's own pan law or dual pan was left out", name);
  if (find(lines, 'HWOUT')) context.report.add('A hardware output was left out', name);
  const playingLanes = setting('FREEMODE') === FIXED_LANES ? setting('LANESOLO', 0, -1) : -1;
  for (const item of findAll(lines, 'ITEM')) {
    const ofItem = numbersOf(item.children);
    const lane = Math.round(ofItem('YPOS') / (ofItem('YPOS', 1) || 1));
    const { heard, spare } = readItem(item, context);
    for (const clip of heard) ((playingLanes >> lane) & 1 ? channel.clips : channel.takes).push(clip);
    for (const clip of spare) channel.takes.push(clip);
  }
  return channel;
}

/** Each receive is a line, followed by its envelopes. */
function readReceives(
  lines: readonly Chunk[],
  to: ForeignChannel,
  channels: readonly ForeignChannel[],
  project: ProjectContext,
): void {
  for (const [index, line] of lines.entries()) {
    const from = line.name === 'AUXRECV' ? channels[numberIn(line, 0)] : undefined;
    if (!from) continue;
    const context = { ...project, place: `${from.name} to ${to.name}` };
    const following = lines.slice(index + 1, index + 4);
    const envelopes = following.slice(
      0,
      Math.min(...following.map(({ name }, at) => (/^AUX\w+ENV$/.test(name) ? Infinity : at))),
    );
    const gain = numberIn(line, 2, 1);
    // Channels past the first two feed a sidechain, and -1 carries only MIDI.
    if (numberIn(line, 4) !== 0 || numberIn(line, 7) !== 0 || numberIn(line, 8) !== 0) {
      project.report.add(
        'A send that is muted, or is not from channels 1 and 2 to the same, was left out',
        context.place,
      );
      continue;
    }
    if (
      [3, 5, 6].some((word) => numberIn(line, word) !== 0) ||
      envelopes.some(({ name }) => name !== 'AUXVOLENV')
    )
      project.report.add(
        "A send's own pan, polarity, mono switch or mute envelope was left out",
        context.place,
      );
    const points = levelLane(find(envelopes, 'AUXVOLENV'), gain, context);
    from.sends.push({ to, gainDb: levelOf(gain), preFader: numberIn(line, 1) !== 0, points });
  }
}

function readMaster(lines: readonly Chunk[], project: ProjectContext): ForeignChannel {
  const setting = numbersOf(lines);
  const switches = setting('MASTERMUTESOLO');
  const context = { ...project, place: 'Master' };
  const master = emptyChannel({
    name: 'Master',
    role: 'master',
    settings: {
      gainDb: levelOf(setting('MASTER_VOLUME', 0, 1)),
      pan: setting('MASTER_VOLUME', 1),
      mute: (switches & 1) !== 0,
      solo: false,
      width: switches & 4 ? 0 : 1,
    },
  });
  readEnvelopes(master, lines, 'MASTER', context);
  reportEffects(find(lines, 'MASTERFXLIST'), context);
  return master;
}

export function readChannels(lines: readonly Chunk[], project: ProjectContext): ForeignChannel[] {
  const tracks = findAll(lines, 'TRACK');
  if (tracks.length > LIMITS.tracks + LIMITS.buses)
    throw overLimit('The project', `${LIMITS.tracks + LIMITS.buses} tracks`);
  const channels = tracks.map((track, index) => readTrack(track, index, project));
  const folders: ForeignChannel[] = [];
  for (const [index, { children }] of tracks.entries()) {
    const setting = numbersOf(children);
    channels[index].output = setting('MAINSEND', 0, 1) === 0 ? null : folders.at(-1);
    channels[index].folder = folders.at(-1);
    channels[index].folded = setting('ISBUS') === 1 && setting('BUSCOMP') === COLLAPSED;
    const deeper = Math.trunc(setting('ISBUS', 1));
    if (deeper > 0) folders.push(channels[index]);
    else folders.length = Math.max(0, folders.length + deeper);
    readReceives(children, channels[index], channels, project);
  }
  return [...channels, readMaster(lines, project)];
}
