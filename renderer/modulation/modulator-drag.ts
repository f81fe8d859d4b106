// Dragging a modulator onto a knob or a fader, which says what it moves in `data-param-of` and `data-param`.
import { findParam, modulatorLabel, type ParamInfo } from '../../engine/session/params.ts';
import type { Modulator, Strip } from '../../engine/session/types.ts';
import { followDrag } from '../controls/drag.ts';
import { host } from '../host/host.svelte.ts';
import { assign, objectionTo } from './actions.svelte.ts';

const THRESHOLD_PIXELS = 5;
/** Held this near an end of the chain, the chain scrolls. */
const EDGE_PIXELS = 36;
const SCROLL_PIXELS = 12;

function scrollChain({ clientX, clientY }: PointerEvent): void {
  const chain = document.querySelector('[data-across]');
  const box = chain?.getBoundingClientRect();
  if (!chain || !box || clientY < box.top || clientY > box.bottom || clientX < box.left) return;
  if (clientX > box.right - EDGE_PIXELS) chain.scrollLeft += SCROLL_PIXELS;
  else if (clientX < box.left + EDGE_PIXELS) chain.scrollLeft -= SCROLL_PIXELS;
}

export function dragModulator(press: PointerEvent, strip: Strip, modulator: Modulator): void {
  if (press.button !== 0) return;
  const name = modulatorLabel(strip, modulator);
  const ghost = Object.assign(document.createElement('div'), { className: 'tooltip' });
  const knobs = [...document.querySelectorAll<HTMLElement>(`[data-param-of="${CSS.escape(strip.id)}"]`)];
  let latest: PointerEvent | null = null;
  let target: ParamInfo | null = null;

  const aim = (event: PointerEvent): void => {
    const under = document.elementFromPoint(event.clientX, event.clientY);
    const knob = under?.closest<HTMLElement>('[data-param]');
    const isOwn = knob?.dataset.paramOf === strip.id;
    const info = (isOwn && host.session && findParam(host.session, strip, knob?.dataset.param ?? '')) || null;
    const objection = info
      ? objectionTo(strip, modulator, info)
      : knob
        ? `${name} moves only what is on ${strip.name}`
        : null;
    target = objection === null ? info : null;
    for (const each of knobs) each.dataset.invites = each === knob && target ? 'now' : '';
    ghost.textContent = objection ?? (info ? `Modulate ${info.label}` : `Drop ${name} on a knob or fader`);
    ghost.style.translate = `${event.clientX + 12}px ${event.clientY + 16}px`;
    document.body.append(ghost);
  };
  const scroller = window.setInterval(() => latest && scrollChain(latest), 16);
  const cancel = (): void => {
    clearInterval(scroller);
    ghost.remove();
    for (const each of knobs) delete each.dataset.invites;
  };
  const end = (event: PointerEvent): void => {
    aim(event);
    cancel();
    if (target) void assign(strip, modulator, target);
  };
  followDrag(press, { move: (event) => aim((latest = event)), end, cancel, rest: cancel }, THRESHOLD_PIXELS);
}
