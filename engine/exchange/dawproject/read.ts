import { WavedeskError } from '../../errors.ts';
import type { SessionFile } from '../../session/schema.ts';
import { assemble } from '../assemble.ts';
import { commonestRate } from '../project.ts';
import { child, numberAt, type XmlElement } from '../xml.ts';
import { METADATA_TAGS, PROJECT_ENTRY } from './names.ts';
import { readMixer, type MixerContext } from './read-mixer.ts';
import { TimelineReader } from './read-timeline.ts';
import { Clock, SongTime, readTempo } from './tempo.ts';

/** The two standard files of a DAWproject. */
export interface Documents {
  readonly project: XmlElement;
  readonly metadata?: XmlElement;
}

/** An element and all within it. */
export function descendantsOf(root: XmlElement | undefined): XmlElement[] {
  const found = root ? [root] : [];
  for (const { children } of found) for (const inner of children) found.push(inner);
  return found;
}

/** The format has no sample rate of its own. */
function rateOfAudio(elements: readonly XmlElement[]): number {
  const rates = elements.flatMap((node) => (node.name === 'Audio' && numberAt(node, 'sampleRate')) || []);
  return commonestRate(rates) ?? 48_000;
}

/** What the standard elements say, as a session file. Its clips name their files as the project does. */
export function readDocuments(
  { project, metadata }: Documents,
  context: MixerContext & { readonly sampleRate?: number },
): SessionFile {
  const { report } = context;
  if (project.name !== 'Project')
    throw new WavedeskError(`${PROJECT_ENTRY} holds a <${project.name}>, not a <Project>.`);
  const elements = descendantsOf(project);
  const transport = child(project, 'Transport');
  const arrangement = child(project, 'Arrangement');
  const tempo = readTempo(transport, arrangement);

  const mixer = readMixer(project, context);
  const named = elements.filter(({ attributes }) => attributes.id !== undefined);
  const timeline = new TimelineReader(
    mixer,
    new Map(named.map((node) => [node.attributes.id, node])),
    report,
  );
  timeline.read(arrangement, new Clock(new SongTime(tempo)));

  if (descendantsOf(child(project, 'Scenes')).some(({ name }) => name === 'Clip'))
    report.add("The clip launcher's clips were left out");
  const tags = Object.entries(METADATA_TAGS).map(([name, tag]) => [
    tag,
    child(metadata, name)?.text.trim() ?? '',
  ]);
  return assemble(
    {
      sampleRate: context.sampleRate ?? rateOfAudio(elements),
      tempo,
      tags: Object.fromEntries(tags),
      channels: mixer.channels,
      markers: timeline.markers,
    },
    report,
  );
}
