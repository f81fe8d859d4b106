// What another program will not get. A field that this file has not heard of is reported under its own name.
import { appliesTo } from '../../effects/parameters.ts';
import { definitionOf } from '../../effects/registry.ts';
import { hasSpeedCurve, needsStretcher } from '../../session/bends/names.ts';
import { defaultClip, defaultSession, defaultTrack } from '../../session/defaults.ts';
import { areEqual } from '../../session/diff.ts';
import { isFolder, isInUse } from '../../session/folders.ts';
import { activePoints } from '../../session/params.ts';
import { isTrack, stripsOf } from '../../session/queries.ts';
import { MASTER_ID, USUAL_LAYOUT, type EffectSlot, type Session, type Strip } from '../../session/types.ts';
import type { Report } from '../report.ts';
import { METADATA_TAGS } from './names.ts';
import { standardPlugin } from './plugins.ts';
import { standardParamsOf } from './write-devices.ts';

/** The fields that the standard elements hold, and those that only concern working in Wavedesk. */
const NOT_MISSED = new Set([
  ...[
    'version',
    'sampleRate',
    'tempo',
    'tags',
    'tracks',
    'buses',
    'vcas',
    'master',
    'markers',
    'punch',
    'exports',
    'checks',
    'metronome',
  ],
  ...[
    'id',
    'name',
    'color',
    'gainDb',
    'mute',
    'solo',
    'pan',
    'channels',
    'layout',
    'output',
    'effects',
    'sends',
    'clips',
  ],
  ...[
    'automation',
    'automationMode',
    'variedRanges',
    'variations',
    'soloSafe',
    'timebase',
    'editGroup',
    'folder',
    'folded',
    'armed',
    'inputs',
    'subDevice',
    'noteClips',
    'noteInput',
    'noteRecordMode',
    'monitor',
    'height',
    'view',
    'frozen',
    'frozenMargin',
  ],
  ...['file', 'start', 'offset', 'length', 'fadeIn', 'fadeOut', 'crossfade', 'loop', 'channel', 'reverse'],
  ...['speed', 'stretch', 'stretchMode', 'semitones', 'warp', 'pace', 'speedCurve'],
]);

const NOUNS: Readonly<Record<string, string>> = {
  azimuth: 'surround direction',
  bpm: 'that a clip follows the tempo, though it plays as it does now',
  deviceOutputs: 'direct outputs',
  fadeInBefore: 'fades that a split has cut',
  fadeInShape: 'the shapes of fades',
  fadeOutAfter: 'fades that a split has cut',
  fadeOutShape: 'the shapes of fades',
  instrument: 'instruments',
  invert: 'inverted polarity',
  keepFormants: 'the keeping of formants',
  kit: 'the locking of phase across a warped group',
  midi: 'MIDI bindings',
  modulators: 'modulators',
  reference: 'the reference track',
  noteOutput: 'MIDI outputs',
  noteTakes: 'take lanes',
  takes: 'take lanes',
  vca: 'what a VCA controls',
  width: 'stereo width',
};

const missing = (noun: string): string => `Other programs will not get ${noun}`;

function reportFields(value: object, defaults: object, report: Report, place?: string): void {
  const usual = new Map(Object.entries(defaults));
  for (const [name, field] of Object.entries(value))
    if (!NOT_MISSED.has(name) && !areEqual(field, usual.get(name)))
      report.add(missing(NOUNS[name] ?? `“${name}”`), place);
}

function reportEffect(effect: EffectSlot, strip: Strip, report: Report): void {
  const { label, params, whenAdded } = definitionOf(effect);
  const standard = standardParamsOf(effect);
  const place = `${label} on ${strip.name}`;
  if (effect.plugin) {
    if (effect.sidechain !== null) report.add(missing('sidechains'), place);
    return standardPlugin(effect.plugin) ? undefined : report.add(missing('LV2 plug-ins'), place);
  }
  if (standard === null) return report.add('Other programs cannot play an effect of ours', place);
  if (effect.sidechain !== null) report.add(missing('sidechains'), place);
  for (const [name, spec] of Object.entries(params))
    if (
      !standard.includes(name) &&
      ![spec.default, whenAdded?.[name]].includes(effect.params[name]) &&
      appliesTo(spec, effect.params)
    )
      report.add(missing('some settings of effects'), `${spec.label} of ${place}`);
}

export function reportLosses(session: Session, report: Report): void {
  reportFields(session, defaultSession(), report);
  for (const strip of stripsOf(session)) {
    const isCarried = isTrack(strip) && standardPlugin(strip.instrument?.plugin);
    reportFields(
      isCarried ? { ...strip, instrument: null } : strip,
      defaultTrack(strip.id, strip.name),
      report,
      strip.name,
    );
    if ((strip.channels ?? 2) > 2 && strip.layout !== USUAL_LAYOUT)
      report.add(missing('an unusual layout of speakers'), strip.name);
    for (const effect of strip.effects) reportEffect(effect, strip, report);
    for (const param of ['width', 'azimuth'])
      if (activePoints(strip, param)) report.add(missing(NOUNS[param]), strip.name);
    if (strip.automationMode === 'off' && strip.automation.length > 0)
      report.add(missing('automation that is switched off'), strip.name);
    if (
      isTrack(strip) &&
      strip.clips.some((clip) => hasSpeedCurve(clip) && needsStretcher({ ...clip, semitones: 0 }))
    )
      report.add(missing('the pitch of a speed curve on a stretched clip'), strip.name);
    if (strip.output === null && strip.id !== MASTER_ID)
      report.add('Other programs may play a strip that has no output', strip.name);
    for (const clip of isTrack(strip) ? strip.clips : []) {
      reportFields(clip, defaultClip(clip.id, clip.file), report, strip.name);
      if (clip.effects.length > 0) report.add(missing("clips' own effects"), strip.name);
    }
  }
  for (const vca of session.vcas)
    if (isInUse(vca) && isFolder(session, vca.id))
      report.add(missing('the fader of a folder that has no bus'), vca.name);
  for (const { name, length } of session.markers)
    if (length > 0)
      report.add('Other programs will get a region as a marker at its start', name || 'unnamed');
  for (const tag of Object.keys(session.tags))
    if (!Object.values(METADATA_TAGS).includes(tag)) report.add(missing('some tags'), tag);
}
