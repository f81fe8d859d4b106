import { WavedeskError } from '../../errors.ts';
import { MASTER_ID, type Session, type Strip } from '../../session/types.ts';
import type { ExportOptions } from '../types.ts';

/** By id, or else by name, in any letter case if that is the only match. */
export function stripsNamed<Kind extends Strip>(
  strips: readonly Kind[],
  names: readonly string[],
  noun: string,
): Kind[] {
  const find = (wanted: string): Kind => {
    const [found] = [
      strips.filter(({ id }) => id === wanted),
      strips.filter(({ name }) => name === wanted),
      strips.filter(({ name }) => name.toLowerCase() === wanted.toLowerCase()),
    ].filter((matches) => matches.length > 0);
    if (found?.length === 1) return found[0];
    const choices = (found ?? strips).map((strip) => `"${found ? strip.id : strip.name}"`).join(', ');
    throw new WavedeskError(
      found
        ? `More than one ${noun} is called "${wanted}". Give one of their ids: ${choices}.`
        : `There is no ${noun} "${wanted}". The session has ${choices || 'none'}.`,
    );
  };
  const chosen = new Set(names.map(find));
  return strips.filter((strip) => chosen.has(strip));
}

const feedsMaster = ({ output }: Strip): boolean => output === MASTER_ID;

/** The strips that get a stem, in the session's order. */
export function stemsOf({ tracks, buses }: Session, stems: ExportOptions['stems']): Strip[] {
  const strips = [...tracks, ...buses];
  if (stems === undefined) return strips.filter(feedsMaster);
  return stems === 'tracks' ? [...tracks] : stripsNamed(strips, stems, 'track or bus');
}

/** What somebody who adds the stems up should know. */
export function stemWarnings({ master, tracks, buses }: Session, stems: readonly Strip[]): string[] {
  const effectsOf = ({ effects }: Strip): string[] =>
    effects.filter(({ bypass }) => !bypass).map(({ type }) => type);
  const inner = stems.filter((strip) => !feedsMaster(strip) && strip.output !== null);
  const isWhole = [...tracks, ...buses].every((strip) => feedsMaster(strip) === stems.includes(strip));
  const warnings: string[] = [];
  if (stems.length > 0 && effectsOf(master).length > 0) {
    const sum = isWhole ? ', so they sum to the mix as it is without them' : '';
    warnings.push(`The stems leave out the master's effects (${effectsOf(master).join(', ')})${sum}.`);
  }
  if (inner.length > 0) {
    const names = inner.map(({ name }) => `"${name}"`).join(', ');
    warnings.push(
      `The stems of ${names} are taken before the buses that they feed, without those buses' effects and faders.`,
    );
  }
  return warnings;
}
