import type { ParamInfo } from '../../engine/session/params.ts';
import { isStrip } from '../../engine/session/queries.ts';
import type { Fader, Session } from '../../engine/session/types.ts';
import { placementOf } from '../mixer/placement.ts';
import type { Action, MenuItem } from './menu-items.ts';

/** A menu of parameters, in which those of each effect and modulator are a submenu. */
export function groupedByOwner(
  session: Session,
  fader: Fader,
  params: readonly ParamInfo[],
  actionOf: (info: ParamInfo) => Omit<Action, 'label'>,
): MenuItem[] {
  const own: MenuItem[] = [];
  const owners = new Map<string, { label: string; entries: MenuItem[] }>();
  const isAudible: Partial<Record<string, boolean>> = isStrip(fader) ? placementOf(session, fader) : {};
  for (const info of params) {
    const entry = { label: info.label, ...actionOf(info) };
    if (isAudible[info.param] === false && !entry.checked) continue;
    const owner = /^(?!sends\.)(.*)\.[^.]+$/s.exec(info.param)?.[1];
    if (owner === undefined) {
      own.push(entry);
      continue;
    }
    const [ownerName, name] = info.label.split(/: (.*)/s);
    const submenu = owners.get(owner) ?? { label: ownerName, entries: [] };
    submenu.entries.push({ ...entry, label: name });
    owners.set(owner, submenu);
  }
  return [...own, ...owners.values()];
}
