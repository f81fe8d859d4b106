import { tick } from 'svelte';
import { everyEffect } from '../../engine/effects/nesting.ts';
import { definitionOf } from '../../engine/effects/registry.ts';
import { chainAt, isSameBranch, placeOf, type ChainPlace } from '../../engine/session/chains.ts';
import { findChain, findChainClip } from '../../engine/session/clip-chains.ts';
import type { NewEffect, NewModulator } from '../../engine/session/edits/types.ts';
import { findSlot, stripsOf } from '../../engine/session/queries.ts';
import { addingEdits } from '../../engine/session/saved-chains.ts';
import type { EffectSlot, Session, Strip } from '../../engine/session/types.ts';
import { together } from '../arrange/actions/targets.ts';
import { SEPARATOR, type MenuItem } from '../commands/context-menu.svelte.ts';
import { dialogs } from '../dialogs/dialogs.svelte.ts';
import { host } from '../host/host.svelte.ts';
import { panel } from '../state/panel.svelte.ts';
import { selection } from '../state/selection.svelte.ts';
import { tracksSelectedWith } from '../state/strips.ts';
import { branchLabel } from './branches.ts';
import { editorKey, rackLayout } from './rack-layout.svelte.ts';

export const isOnClip = ({ id }: Pick<Strip, 'id'>): boolean =>
  host.session !== null && findChainClip(host.session, id) !== undefined;

export const effectLabel = ({ type, plugin }: Pick<EffectSlot, 'type' | 'plugin'>): string =>
  definitionOf({ type, plugin }).label;

/** At the end of a strip's own chain, it goes on the other selected tracks too. */
export function chooseEffect(strip: Strip, place: ChainPlace = {}): Promise<void> {
  const others = place.index === undefined && !place.into ? tracksSelectedWith(strip.id) : [];
  return dialogs.open({ kind: 'effect', strips: [strip, ...others], place });
}

/** Unfolds an effect, and turns each container around it to the branch that leads there. */
function unfold(strip: Strip, effectId: string, branch?: number): void {
  const slot = findSlot(strip, effectId);
  if (!slot) return;
  rackLayout.collapsed.delete(editorKey(strip, slot));
  if (branch !== undefined) rackLayout.branches.set(editorKey(strip, slot), branch);
  const { into } = placeOf(strip, effectId);
  if (into) unfold(strip, into.effect, into.branch);
}

export function turnRackTo(session: Session, stripId: string): void {
  const placed = findChainClip(session, stripId);
  rackLayout.showsClip = placed !== undefined;
  if (placed) selection.selectClips([placed.clip.id]);
  else selection.strip = stripId;
}

/** Opens the rack with this effect in view, and the focus on its name. */
export async function showEffect(stripId: string, effectId: string): Promise<void> {
  const strip = host.session && findChain(host.session, stripId);
  if (strip) unfold(strip, effectId);
  if (host.session) turnRackTo(host.session, stripId);
  panel.show('effects');
  await tick();
  const card = document.querySelector(`[data-across] [data-effect="${CSS.escape(effectId)}"]`);
  card?.querySelector<HTMLElement>('.name')?.focus({ preventScroll: true });
  card?.scrollIntoView({ inline: 'nearest', block: 'nearest' });
}

/** As one undo step. Without an `index`, they go at the end of each chain. */
export async function addEffects(
  strips: readonly Strip[],
  label: string,
  effects: readonly NewEffect[],
  { index, into }: ChainPlace = {},
  modulators?: readonly NewModulator[],
): Promise<void> {
  const edits = strips.flatMap((strip) => addingEdits(strip, { effects, modulators }, { index, into }));
  if (!(await host.edit(together(`Add ${label}`, edits)))) return;
  const [{ id }] = strips;
  const strip = host.session && findChain(host.session, id);
  const added = strip && chainAt(strip, into).at(index ?? -effects.length);
  if (added && !panel.isShowing('mixer')) await showEffect(id, added.id);
}

export function toggleBypass(strip: Strip, effect: EffectSlot): Promise<boolean> {
  return host.edit({ type: 'setEffect', strip: strip.id, effect: effect.id, bypass: !effect.bypass });
}

function remove(strip: Strip, effect: EffectSlot): Promise<boolean> {
  return host.edit({ type: 'removeEffect', strip: strip.id, effect: effect.id });
}

function place(
  strip: Strip,
  effect: EffectSlot,
  to: Strip,
  { into, index = chainAt(to, into).length }: ChainPlace,
  copy = false,
): Promise<boolean> {
  return host.edit({
    type: 'moveEffect',
    strip: strip.id,
    effect: effect.id,
    toStrip: to.id,
    into,
    index,
    copy,
  });
}

/** The strip's own chain and each branch, but for where the effect is and what lies within it. */
function otherChains(strip: Strip, effect: EffectSlot): MenuItem[] {
  const { into: now } = placeOf(strip, effect.id);
  const own = everyEffect([effect]);
  const branches = everyEffect(strip.effects)
    .filter((slot) => !own.includes(slot))
    .flatMap((slot) =>
      (slot.branches ?? []).map((branch) => ({
        label: `${effectLabel(slot)}: ${branchLabel(slot, branch)}`,
        into: { effect: slot.id, branch: branch.id },
      })),
    );
  return [{ label: 'Out of every container', into: undefined }, ...branches]
    .filter(({ into }) => !isSameBranch(into, now))
    .map(({ label, into }) => ({
      label,
      run: async () => (await place(strip, effect, strip, { into })) && showEffect(strip.id, effect.id),
    }));
}

export function effectMenu(strip: Strip, effect: EffectSlot): MenuItem[] {
  const { index, into, chain } = placeOf(strip, effect.id);
  const others = host.session ? stripsOf(host.session).filter(({ id }) => id !== strip.id) : [];
  const toOthers = (copy: boolean): MenuItem[] =>
    others.map((to) => ({ label: to.name, run: () => place(strip, effect, to, {}, copy) }));
  const collapseOthers = (): void => {
    for (const other of chain) rackLayout.collapsed.add(editorKey(strip, other));
    rackLayout.restore(editorKey(strip, effect));
  };
  return [
    { label: 'Bypass', checked: effect.bypass, run: () => toggleBypass(strip, effect) },
    {
      label: 'Pop out',
      enabled: !isOnClip(strip) && !rackLayout.floating.has(editorKey(strip, effect)),
      run: () => rackLayout.popOut(editorKey(strip, effect)),
    },
    { label: 'Collapse the others', enabled: chain.length > 1, run: collapseOthers },
    SEPARATOR,
    {
      label: 'Move earlier',
      enabled: index > 0,
      run: () => place(strip, effect, strip, { into, index: index - 1 }),
    },
    {
      label: 'Move later',
      enabled: index < chain.length - 1,
      run: () => place(strip, effect, strip, { into, index: index + 1 }),
    },
    { label: 'Duplicate', run: () => place(strip, effect, strip, { into, index: index + 1 }, true) },
    { label: 'Copy to', entries: toOthers(true) },
    { label: 'Move to', entries: [...otherChains(strip, effect), ...toOthers(false)] },
    SEPARATOR,
    { label: 'Add an effect before…', run: () => chooseEffect(strip, { into, index }) },
    { label: 'Remove', run: () => remove(strip, effect) },
  ];
}

const MOVES: Readonly<Record<string, number>> = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 };

/** For an effect's name: Alt with an arrow moves it along the chain, and Delete removes it. */
export async function onEffectKey(event: KeyboardEvent, strip: Strip, effect: EffectSlot): Promise<void> {
  const handle = event.currentTarget as HTMLElement;
  if (event.key === 'Delete' || event.key === 'Backspace') {
    event.preventDefault();
    const adder = handle
      .closest('[data-branch], [data-strip]')
      ?.querySelector<HTMLElement>(':scope > [data-adds-effect], .slots > [data-adds-effect]');
    if (await remove(strip, effect)) adder?.focus();
  } else if (event.altKey && Object.hasOwn(MOVES, event.key)) {
    event.preventDefault();
    const { index: from, into, chain } = placeOf(strip, effect.id);
    const index = from + MOVES[event.key];
    if (index < 0 || index >= chain.length) return;
    await place(strip, effect, strip, { into, index });
    // An element that moves in the document loses the focus.
    await tick();
    handle.focus();
  }
}
