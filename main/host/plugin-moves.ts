// What is done in a plug-in's own editor, as edits.
import type { ParamValues } from '../../engine/effects/parameters.ts';
import { pluginName } from '../../engine/effects/plugin/known.ts';
import { WavedeskError } from '../../engine/errors.ts';
import type { Snapshot } from '../../engine/plugins/live-types.ts';
import { areEqual } from '../../engine/session/diff.ts';
import type { Edit } from '../../engine/session/edits/types.ts';
import { activePoints, effectParam, findParam } from '../../engine/session/params.ts';
import type { PluginUse } from '../../engine/session/plugins.ts';
import { LIMITS } from '../../engine/session/schema.ts';
import type { Session } from '../../engine/session/types.ts';

/** As our own controls send them, so that they are recorded as automation in the same way. */
function movesOf({ strip, slot }: PluginUse, moved: ParamValues): Edit[] {
  return Object.entries(moved).map(([name, value]) => ({
    type: 'setParam',
    strip: strip.id,
    param: effectParam(slot.id, name),
    value: Number(value),
  }));
}

function labelOf(session: Session, { strip, slot, plugin }: PluginUse, moved: ParamValues): string {
  const names = Object.keys(moved);
  const only =
    names.length === 1 ? findParam(session, strip, effectParam(slot.id, names[0]))?.label : undefined;
  return `Change ${only ?? pluginName(plugin)}`.slice(0, 600);
}

export function previewOf(session: Session, use: PluginUse, moved: ParamValues): Edit {
  return { type: 'batch', label: labelOf(session, use, moved), edits: movesOf(use, moved) };
}

/** With `hasNewValues`, every value is taken too, but for those that only follow their automation or a modulator. */
export function stateEditOf(
  use: PluginUse,
  snapshot: Snapshot,
  hasNewValues: boolean,
): Extract<Edit, { type: 'setPlugin' }> {
  const { strip, slot, plugin } = use;
  if (snapshot.state.length > LIMITS.pluginStateCharacters) {
    const megabytes = (characters: number): string => ((0.75 * characters) / 2 ** 20).toFixed(1);
    throw new WavedeskError(
      `The state of ${pluginName(plugin)} was not kept: it has ${megabytes(snapshot.state.length)} MiB, and a session holds at most ${megabytes(LIMITS.pluginStateCharacters)} for one plug-in.`,
    );
  }
  const modulated = new Set(strip.modulators.flatMap(({ targets }) => targets.map(({ param }) => param)));
  const isOwn = (param: string): boolean => !activePoints(strip, param) && !modulated.has(param);
  const values = Object.entries(hasNewValues ? snapshot.params : {}).filter(([name]) =>
    isOwn(effectParam(slot.id, name)),
  );
  // A file that the session has copied already keeps its copy.
  const files = Object.entries(snapshot.files).map(([name, path]) => [name, plugin.files?.[name] ?? path]);
  return {
    type: 'setPlugin',
    strip: strip.id,
    effect: slot.id,
    state: snapshot.state,
    files: Object.fromEntries(files) as Record<string, string>,
    params: Object.fromEntries(values),
  };
}

/** One undo step for a gesture and the state that it has left, or null if neither changes anything. */
export function gestureOf(
  session: Session,
  use: PluginUse,
  moved: ParamValues,
  state: ReturnType<typeof stateEditOf> | null,
): Edit | null {
  const { slot, plugin } = use;
  const isNew =
    state !== null &&
    (state.state !== (plugin.state ?? '') || !areEqual({ ...slot.params, ...state.params }, slot.params));
  const edits = [...(isNew ? [state] : []), ...movesOf(use, moved)];
  return edits.length === 0 ? null : { type: 'batch', label: labelOf(session, use, moved), edits };
}
