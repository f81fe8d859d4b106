// What an edit does, or fails to do, beyond what its name says. The user is told of each.
import { everyEffect } from '../../engine/effects/nesting.ts';
import type { Edit } from '../../engine/session/edits/types.ts';
import { definitionOf } from '../../engine/effects/registry.ts';
import { activePoints, effectParam, findParam, modulatorLabel } from '../../engine/session/params.ts';
import { findSlot, findStrip, stripsOf } from '../../engine/session/queries.ts';
import type { Session, Strip } from '../../engine/session/types.ts';

const partsOf = (edit: Edit): Edit[] => (edit.type === 'batch' ? edit.edits.flatMap(partsOf) : [edit]);

const labelsOf = (session: Session, strip: Strip, params: readonly string[]): string =>
  params.map((param) => findParam(session, strip, param)?.label ?? param).join(', ');

/** Each strip that is in both sessions, as it was and as it is, if the two differ. */
function changedStrips(before: Session, after: Session): [Strip, Strip][] {
  const now = new Map(stripsOf(after).map((strip) => [strip.id, strip]));
  return stripsOf(before).flatMap((was): [Strip, Strip][] => {
    const is = now.get(was.id) ?? was;
    return is === was ? [] : [[was, is]];
  });
}

function lostSidechains(before: Session, after: Session): string[] {
  return changedStrips(before, after).flatMap(([was, is]) =>
    everyEffect(was.effects).flatMap((slot) => {
      const { id, sidechain } = slot;
      if (sidechain === null || findStrip(after, sidechain) || !findSlot(is, id)) return [];
      const source = findStrip(before, sidechain)?.name;
      return `${definitionOf(slot).label} on ${is.name} has lost its sidechain, ${source}${slot.plugin ? '' : ', and now listens to its own input'}.`;
    }),
  );
}

function deafFollowers(before: Session, after: Session): string[] {
  return changedStrips(before, after).flatMap(([was, is]) =>
    was.modulators.flatMap((modulator) => {
      const { id, sidechain } = modulator;
      if (
        sidechain === null ||
        findStrip(after, sidechain) ||
        !is.modulators.some((other) => other.id === id)
      )
        return [];
      return `${modulatorLabel(was, modulator)} on ${is.name} followed ${findStrip(before, sidechain)?.name}, and has been switched off.`;
    }),
  );
}

function lostLanes(before: Session, after: Session): string[] {
  return changedStrips(before, after).flatMap(([was, is]) => {
    const kept = new Set(is.automation.map(({ param }) => param));
    const lost = was.automation.flatMap(({ param, points }) =>
      points.length > 0 && !kept.has(param) ? param : [],
    );
    return lost.length > 0
      ? `That also removed automation from ${is.name}: ${labelsOf(before, was, lost)}. Undo brings it back.`
      : [];
  });
}

function lostTargets(before: Session, after: Session): string[] {
  return changedStrips(before, after).flatMap(([was, is]) =>
    was.modulators.flatMap((modulator) => {
      const kept = is.modulators.find(({ id }) => id === modulator.id);
      const lost = modulator.targets
        .map(({ param }) => param)
        .filter((param) => !findParam(after, is, param));
      return kept && lost.length > 0
        ? `${modulatorLabel(was, modulator)} on ${is.name} no longer moves ${labelsOf(before, was, lost)}.`
        : [];
    }),
  );
}

function overriddenPreset(session: Session, edit: Edit): string[] {
  if (edit.type !== 'setEffect' || edit.preset === undefined) return [];
  const strip = findStrip(session, edit.strip);
  const slot = findSlot(strip, edit.effect);
  if (!strip || !slot) return [];
  const params = Object.keys(slot.params).map((name) => effectParam(slot.id, name));
  const automated = params.filter((param) => activePoints(strip, param));
  if (automated.length === 0) return [];
  return [
    `${strip.name} will not sound as the preset “${edit.preset}” while automation moves ${labelsOf(session, strip, automated)}. Remove the automation, or set its mode to Off.`,
  ];
}

export function sideEffectsOf(edit: Edit, before: Session, after: Session): string[] {
  const parts = partsOf(edit);
  // One of these removes a lane because it was asked to, and the other takes its lanes along.
  const isAboutLanes = parts.some(({ type }) => type === 'removeAutomation' || type === 'moveEffect');
  return [
    ...lostSidechains(before, after),
    ...deafFollowers(before, after),
    ...(isAboutLanes ? [] : [...lostLanes(before, after), ...lostTargets(before, after)]),
    ...parts.flatMap((part) => overriddenPreset(after, part)),
  ];
}
