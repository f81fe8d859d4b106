// A session as the format's two standard files. Children stand in the order that the schema demands.
import manifest from '../../../package.json' with { type: 'json' };
import { INSTRUMENT_ID } from '../../effects/definition.ts';
import { channelsOf } from '../../session/channels.ts';
import { withCrossfades } from '../../session/fades.ts';
import { isInUse, outlineOf } from '../../session/folders.ts';
import { activePoints, levelToGain, paramsOf, sendParam } from '../../session/params.ts';
import { chainOf, colorOf, isStrip, isTrack } from '../../session/queries.ts';
import {
  MASTER_ID,
  type Clip,
  type EffectSlot,
  type Fader,
  type Session,
  type SourceLookup,
  type Strip,
} from '../../session/types.ts';
import type { MediaFile } from '../media.ts';
import { element, type XmlElement } from '../xml.ts';
import { APPLICATION, METADATA_TAGS, xmlId } from './names.ts';
import { standardPlugin } from './plugins.ts';
import { descendantsOf, type Documents } from './read.ts';
import { deviceElement, parameterId } from './write-devices.ts';
import { contentTypeOf, noteClipsElement } from './write-notes.ts';
import { tempoElements, transportElement } from './write-tempo.ts';
import { clipElement, normalisedPan, pointsElement } from './write-timeline.ts';

export interface Belongings {
  /** The file that stands for a clip's source, with its name in the archive as its path. */
  mediaOf(clip: Clip): MediaFile;
  readonly lookup: SourceLookup;
  /** Puts an effect into the archive, and gives its name there. */
  keepState(effect: EffectSlot): string | undefined;
}

const channelId = (id: string): string => xmlId('channel', id);
const trackId = (id: string): string => xmlId('track', id);

function volumeElement(fader: Fader, param: string, gainDb: number): XmlElement {
  // Other programs expect a fader that ends at +6 dB.
  const highestDb = (activePoints(fader, param) ?? []).reduce(
    (most, { value }) => Math.max(most, value),
    gainDb,
  );
  const range = { min: 0, max: Math.max(2, levelToGain(highestDb)) };
  return element('Volume', {
    id: parameterId(fader.id, param),
    name: 'Volume',
    unit: 'linear',
    ...range,
    value: levelToGain(gainDb),
  });
}

function roleOf(session: Session, fader: Fader): string {
  if (!isStrip(fader)) return 'vca';
  if (isTrack(fader)) return 'regular';
  if (fader.id === MASTER_ID) return 'master';
  const takesSends = [...session.tracks, ...session.buses].some(({ sends }) =>
    sends.some(({ to }) => to === fader.id),
  );
  return takesSends ? 'effect' : 'submix';
}

function sendsElement(strip: Strip): XmlElement | false {
  const sends = strip.sends.map(({ to, gainDb, preFader }) =>
    element(
      'Send',
      { destination: channelId(to), type: preFader ? 'pre' : 'post' },
      volumeElement(strip, sendParam(to), gainDb),
    ),
  );
  return sends.length > 0 && element('Sends', {}, sends);
}

function channelElement(session: Session, fader: Fader, { lookup, keepState }: Belongings): XmlElement {
  const strip = isStrip(fader) ? fader : undefined;
  const isDevice = ({ id, plugin }: EffectSlot): boolean =>
    id !== INSTRUMENT_ID || standardPlugin(plugin) !== undefined;
  const devices = strip
    ? chainOf(strip)
        .filter(isDevice)
        .map((effect) => deviceElement(strip, effect, keepState(effect)))
    : [];
  const pan = { id: parameterId(fader.id, 'pan'), name: 'Pan', unit: 'normalized', min: 0, max: 1 };
  return element(
    'Channel',
    {
      id: channelId(fader.id),
      role: roleOf(session, fader),
      audioChannels: strip && channelsOf(session, strip, lookup).input,
      destination: strip?.output ? channelId(strip.output) : undefined,
      solo: fader.solo,
    },
    devices.length > 0 && element('Devices', {}, devices),
    element('Mute', { id: parameterId(fader.id, 'mute'), name: 'Mute', value: fader.mute }),
    strip && element('Pan', { ...pan, value: normalisedPan(strip.pan) }),
    strip && sendsElement(strip),
    volumeElement(fader, 'gainDb', fader.gainDb),
  );
}

function lanesElement(
  session: Session,
  fader: Fader,
  channel: XmlElement,
  { mediaOf }: Belongings,
): XmlElement {
  const { sampleRate } = session;
  const parameters = new Map(descendantsOf(channel).map((node) => [node.attributes.id, node]));
  const clips = isTrack(fader)
    ? withCrossfades(fader.clips).map((clip) => clipElement(clip, mediaOf(clip), sampleRate))
    : [];
  const lanes = paramsOf(session, fader).map(({ param, spec }) => {
    const points = activePoints(fader, param);
    const parameter = parameters.get(parameterId(fader.id, param));
    return points && parameter && pointsElement(points, spec, parameter, sampleRate);
  });
  return element(
    'Lanes',
    { track: trackId(fader.id) },
    isTrack(fader) && (clips.length > 0 || !fader.instrument) && element('Clips', {}, clips),
    isTrack(fader) && noteClipsElement(fader),
    lanes,
  );
}

/** A folder holds its tracks. One with no bus has a channel only if its fader is in use. */
function structureOf(session: Session, channels: ReadonlyMap<Fader, XmlElement>): XmlElement[] {
  const outline = outlineOf(session);
  const trackElement = (fader: Fader, isFolder: boolean): XmlElement =>
    element(
      'Track',
      {
        id: trackId(fader.id),
        name: fader.name,
        color: colorOf(session, fader),
        contentType: isFolder ? 'tracks' : isTrack(fader) ? contentTypeOf(fader) : 'audio',
        loaded: true,
      },
      (!isFolder || isStrip(fader) || isInUse(fader)) && channels.get(fader),
      isFolder && tracksIn(fader.id),
    );
  const tracksIn = (folder: string | null): XmlElement[] =>
    outline.flatMap(({ fader, isFolder }) => (fader.folder === folder ? trackElement(fader, isFolder) : []));
  return [...tracksIn(null), trackElement(session.master, false)];
}

export function writeDocuments(session: Session, belongings: Belongings): Required<Documents> {
  const { tracks, buses, vcas, master, markers, tags, sampleRate } = session;
  const faders = [...tracks, ...buses, ...vcas, master].map((fader) => ({
    fader,
    channel: channelElement(session, fader, belongings),
  }));
  const project = element(
    'Project',
    { version: '1.0' },
    element('Application', { name: APPLICATION, version: manifest.version }),
    transportElement(session),
    element(
      'Structure',
      {},
      structureOf(session, new Map(faders.map(({ fader, channel }) => [fader, channel]))),
    ),
    element(
      'Arrangement',
      {},
      element(
        'Lanes',
        { timeUnit: 'seconds' },
        faders.map(({ fader, channel }) => lanesElement(session, fader, channel, belongings)),
      ),
      markers.length > 0 &&
        element(
          'Markers',
          { timeUnit: 'seconds' },
          markers.map(({ name, at }) => element('Marker', { name, time: at / sampleRate })),
        ),
      tempoElements(session),
    ),
  );
  const fields = Object.entries(METADATA_TAGS).map(
    ([name, tag]) => Object.hasOwn(tags, tag) && { ...element(name), text: tags[tag] },
  );
  return { project, metadata: element('MetaData', {}, fields) };
}
