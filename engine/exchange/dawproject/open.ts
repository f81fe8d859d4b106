import { PLUGIN_TYPE } from '../../effects/plugin/types.ts';
import { WavedeskError, describeError } from '../../errors.ts';
import { locatePlugin } from '../../plugins/locate.ts';
import type { NewEffect } from '../../session/edits/types.ts';
import { parseSession } from '../../session/parse.ts';
import { LIMITS, effect as effectSchema } from '../../session/schema.ts';
import type { Session } from '../../session/types.ts';
import { SESSION_FILE } from '../../store/folders.ts';
import type { MediaFinder } from '../media-finder.ts';
import { foundAs } from '../media.ts';
import type { OpenedProject } from '../project.ts';
import { Report } from '../report.ts';
import { child, flagAt, parseXml, type XmlElement } from '../xml.ts';
import { ZipReader } from '../zip.ts';
import { DEVICE_PREFIX, METADATA_ENTRY, OWN_FOLDER, PROJECT_ENTRY } from './names.ts';
import { pluginOfDevice, stateInFile } from './plugins.ts';
import { descendantsOf, readDocuments, type Documents } from './read.ts';
import { reconcile, withoutLooseEnds } from './reconcile.ts';

const MAX_STATE_BYTES = 2 ** 16;

type States = Map<string | undefined, NewEffect | undefined>;

/** A project that was unzipped and zipped again often lies in a folder of its own. */
function rootFolderOf(zip: ZipReader): string {
  const projects = zip.names.filter((name) => name.endsWith(`/${PROJECT_ENTRY}`));
  const [outermost = PROJECT_ENTRY] = projects.sort((first, second) => first.length - second.length);
  return zip.find(PROJECT_ENTRY) ? '' : outermost.slice(0, -PROJECT_ENTRY.length);
}

async function documentsIn(zip: ZipReader, folder: string): Promise<Documents | undefined> {
  const parse = async (name: string): Promise<XmlElement | undefined> => {
    const bytes = await zip.readText(folder + name);
    return bytes && parseXml(bytes, folder + name);
  };
  const project = await parse(PROJECT_ENTRY);
  return project && { project, metadata: await parse(METADATA_ENTRY) };
}

const statePathOf = (device: XmlElement): string | undefined => child(device, 'State')?.attributes.path;

/** A state that cannot be read is no failure, since the parameters stand in the XML too. */
async function readStates(zip: ZipReader, root: string, { project }: Documents): Promise<States> {
  const states: States = new Map();
  const devices = descendantsOf(project).filter(({ attributes }) =>
    attributes.deviceID?.startsWith(DEVICE_PREFIX),
  );
  for (const path of new Set(devices.map(statePathOf))) {
    if ((zip.find(root + path)?.size ?? Infinity) > MAX_STATE_BYTES) continue;
    const parsed = zip.readText(root + path).then((bytes) => effectSchema.parse(JSON.parse(String(bytes))));
    states.set(path, await parsed.catch(() => undefined));
  }
  for (const device of descendantsOf(project)) {
    const [plugin, path] = [pluginOfDevice(device), statePathOf(device)];
    if (!plugin) continue;
    // Its ranges are needed for values that are given from 0 to 1.
    await locatePlugin({ ...plugin, name: device.attributes.deviceName }).catch(() => undefined);
    const size = zip.find(root + path)?.size ?? Infinity;
    const bytes = size <= 0.75 * LIMITS.pluginStateCharacters ? await zip.readText(root + path) : undefined;
    if (bytes)
      states.set(path, { type: PLUGIN_TYPE, plugin: { ...plugin, state: stateInFile(plugin, bytes) } });
  }
  return states;
}

async function readSession(
  zip: ZipReader,
  root: string,
  documents: Documents,
  report: Report,
): Promise<Session> {
  const states = await readStates(zip, root, documents);
  const stateOf = (device: XmlElement): NewEffect | undefined => states.get(statePathOf(device));
  try {
    const text = await zip.readText(root + OWN_FOLDER + SESSION_FILE);
    const written = text && (await documentsIn(zip, root + OWN_FOLDER));
    if (written) {
      const ours = parseSession(JSON.parse(String(text)));
      const ids = new Map([...ours.vcas, ...ours.buses, ...ours.tracks].map(({ id, name }) => [name, id]));
      const context = { stateOf, sampleRate: ours.sampleRate, idByName: (name: string) => ids.get(name) };
      const known = new Report();
      const base = readDocuments(written, { ...context, report: known });
      const theirs = readDocuments(documents, { ...context, report });
      report.subtract(known);
      return parseSession(reconcile(base, theirs, ours, report));
    }
  } catch (error) {
    report.add(
      "Wavedesk's own data could not be used, so only the standard elements were read",
      describeError(error).replace(/\.$/, ''),
    );
  }
  const file = readDocuments(documents, { report, stateOf, idByName: () => undefined });
  return parseSession(withoutLooseEnds(file, report));
}

export async function openDawproject(
  path: string,
  finder: MediaFinder,
  report: Report,
): Promise<OpenedProject> {
  const zip = await ZipReader.open(path);
  try {
    const root = rootFolderOf(zip);
    const documents = await documentsIn(zip, root);
    if (!documents)
      throw new WavedeskError(`${path} is a zip file with no ${PROJECT_ENTRY}, so it is no DAWproject.`);
    const references = descendantsOf(documents.project).filter((node) => flagAt(node, 'external'));
    const external = new Set(references.map(({ attributes }) => attributes.path));
    return {
      session: await readSession(zip, root, documents, report),
      async find(file) {
        const media = external.has(file) ? await finder.find(file) : undefined;
        return media ? foundAs(file, media) : zip.find(root + file);
      },
      close: () => zip.close(),
    };
  } catch (error) {
    zip.close();
    throw error;
  }
}
