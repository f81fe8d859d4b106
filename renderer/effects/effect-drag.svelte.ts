// Dragging an effect within a chain or to another strip. Anything marked `data-strip` takes a drop; within it,
// elements marked `data-effect` are the chain, which runs across if the strip also has `data-across`. A `data-branch`
// within it is a chain of its own.
import { definitionOf } from '../../engine/effects/registry.ts';
import { chainAt, isSameBranch, placeOf, type BranchRef } from '../../engine/session/chains.ts';
import { findChain } from '../../engine/session/clip-chains.ts';
import type { EffectSlot, Strip } from '../../engine/session/types.ts';
import { followDrag } from '../controls/drag.ts';
import { host } from '../host/host.svelte.ts';

interface Gap {
  readonly strip: Strip;
  readonly into: BranchRef | undefined;
  /** How many effects lie before it. */
  readonly index: number;
}

const THRESHOLD_PIXELS = 5;

let target = $state.raw<Gap | null>(null);

/** Whether a drag would drop just before this place in a chain. */
export function isDropTarget(strip: Strip, index: number, into?: BranchRef): boolean {
  return target?.strip.id === strip.id && target.index === index && isSameBranch(target.into, into);
}

function gapAt({ clientX, clientY }: PointerEvent): Gap | null {
  const pointed = document.elementFromPoint(clientX, clientY);
  const element = pointed?.closest<HTMLElement>('[data-strip]');
  const strip = host.session && findChain(host.session, element?.dataset.strip ?? '');
  if (!element || !strip) return null;
  const branch = pointed?.closest<HTMLElement>('[data-branch]') ?? null;
  const into = branch
    ? { effect: branch.dataset.container ?? '', branch: Number(branch.dataset.branch) }
    : undefined;
  const boxes = [...element.querySelectorAll('[data-effect]')]
    .filter((effect) => effect.closest('[data-branch]') === branch)
    .map((effect) => effect.getBoundingClientRect());
  const passed = boxes.filter(({ x, y, width, height }) =>
    'across' in element.dataset ? x + width / 2 < clientX : y + height / 2 < clientY,
  );
  return { strip, into, index: boxes.length > 0 ? passed.length : chainAt(strip, into).length };
}

const isCopying = (event: PointerEvent): boolean => event.altKey || event.ctrlKey || event.metaKey;

export function dragEffect(press: PointerEvent, strip: Strip, effect: EffectSlot): void {
  if (press.button !== 0) return;
  const ghost = Object.assign(document.createElement('div'), { className: 'tooltip' });
  const cancel = (): void => {
    ghost.remove();
    target = null;
  };
  const move = (event: PointerEvent): void => {
    target = gapAt(event);
    const where = target && target.strip.id !== strip.id ? ` to ${target.strip.name}` : '';
    ghost.textContent = `${isCopying(event) ? 'Copy' : 'Move'} ${definitionOf(effect).label}${where}`;
    ghost.style.translate = `${event.clientX + 12}px ${event.clientY + 12}px`;
    document.body.append(ghost);
  };
  const end = (event: PointerEvent): void => {
    const gap = target;
    cancel();
    if (!gap) return;
    const copy = isCopying(event);
    const now = placeOf(strip, effect.id);
    const isSameChain = gap.strip.id === strip.id && isSameBranch(gap.into, now.into);
    const from = isSameChain && !copy ? now.index : null;
    const index = from !== null && from < gap.index ? gap.index - 1 : gap.index;
    if (index === from) return;
    void host.edit({
      type: 'moveEffect',
      strip: strip.id,
      effect: effect.id,
      toStrip: gap.strip.id,
      into: gap.into,
      index,
      copy,
    });
  };
  followDrag(press, { move, end, cancel }, THRESHOLD_PIXELS);
}
