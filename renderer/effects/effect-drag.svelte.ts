// Dragging an effect within a chain or to another strip. Anything marked `data-strip` takes a drop; within it,
// elements marked `data-effect` are the chain, which runs across if the strip also has `data-across`.
import { effectDefinition } from '../../engine/effects/registry.ts';
import { findStrip } from '../../engine/session/queries.ts';
import type { EffectSlot, Strip } from '../../engine/session/types.ts';
import { followDrag } from '../controls/drag.ts';
import { host } from '../host/host.svelte.ts';

interface Gap {
  readonly strip: Strip;
  /** How many effects lie before it. */
  readonly index: number;
}

const THRESHOLD_PIXELS = 5;

let target = $state.raw<Gap | null>(null);

/** Whether a drag would drop just before this place in a chain. */
export function isDropTarget(strip: Strip, index: number): boolean {
  return target?.strip.id === strip.id && target.index === index;
}

function gapAt({ clientX, clientY }: PointerEvent): Gap | null {
  const element = document.elementFromPoint(clientX, clientY)?.closest<HTMLElement>('[data-strip]');
  const strip = host.session && findStrip(host.session, element?.dataset.strip ?? '');
  if (!element || !strip) return null;
  const boxes = [...element.querySelectorAll('[data-effect]')].map((effect) =>
    effect.getBoundingClientRect(),
  );
  const passed = boxes.filter(({ x, y, width, height }) =>
    'across' in element.dataset ? x + width / 2 < clientX : y + height / 2 < clientY,
  );
  return { strip, index: boxes.length > 0 ? passed.length : strip.effects.length };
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
    ghost.textContent = `${isCopying(event) ? 'Copy' : 'Move'} ${effectDefinition(effect.type).label}${where}`;
    ghost.style.translate = `${event.clientX + 12}px ${event.clientY + 12}px`;
    document.body.append(ghost);
  };
  const end = (event: PointerEvent): void => {
    const gap = target;
    cancel();
    if (!gap) return;
    const copy = isCopying(event);
    const from =
      gap.strip.id === strip.id && !copy ? strip.effects.findIndex(({ id }) => id === effect.id) : null;
    const index = from !== null && from < gap.index ? gap.index - 1 : gap.index;
    if (index === from) return;
    void host.edit({
      type: 'moveEffect',
      strip: strip.id,
      effect: effect.id,
      toStrip: gap.strip.id,
      index,
      copy,
    });
  };
  followDrag(press, { move, end, cancel }, THRESHOLD_PIXELS);
}
