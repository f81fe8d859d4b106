import type { ActionReturn } from 'svelte/action';
import './tooltip.css';

export type Tip = string | { readonly text: string; readonly shortcut?: string } | undefined;

const DELAY_MS = 500;
const GAP_PIXELS = 6;
const TOP_BARS_PIXELS = 80;

let bubble: HTMLElement | undefined;
let timer: number | undefined;
/** The focus also moves when a dialog closes or an effect is added, and nobody has asked for a hint then. */
let isTabbing = false;
addEventListener('keydown', ({ key }) => (isTabbing = key === 'Tab'), { capture: true, passive: true });

function hide(): void {
  clearTimeout(timer);
  bubble?.remove();
  bubble = undefined;
}

function show(node: Element, tip: Tip): void {
  if (!tip) return;
  const { text, shortcut } = typeof tip === 'string' ? { text: tip, shortcut: undefined } : tip;
  const isInPlainView = text === node.textContent.trim() && node.scrollWidth <= node.clientWidth;
  if (isInPlainView && !shortcut) return;
  bubble = Object.assign(document.createElement('div'), { className: 'tooltip', textContent: text });
  // Each element carries its own accessible name, which this would only repeat.
  bubble.ariaHidden = 'true';
  if (shortcut) bubble.append(Object.assign(document.createElement('kbd'), { textContent: shortcut }));
  document.body.append(bubble);
  const anchor = node.getBoundingClientRect();
  const { width, height } = bubble.getBoundingClientRect();
  const centred = Math.min(anchor.left + (anchor.width - width) / 2, innerWidth - width - GAP_PIXELS);
  // Above, it covers neither a knob's value nor the editor under a title.
  const isBelow = anchor.top - height < TOP_BARS_PIXELS;
  bubble.style.left = `${Math.max(GAP_PIXELS, centred)}px`;
  bubble.style.top = `${isBelow ? anchor.bottom + GAP_PIXELS : anchor.top - height - GAP_PIXELS}px`;
}

/** Shows a hint after a pause over an element, or after it is reached with Tab. */
export function tooltip(node: HTMLElement | SVGElement, tip: Tip): ActionReturn<Tip> {
  const listening = new AbortController();
  const options = { signal: listening.signal, passive: true };
  let isMine = false;
  let isHovered = false;

  function schedule(): void {
    hide();
    isMine = true;
    timer = window.setTimeout(() => show(node, tip), DELAY_MS);
  }
  function leave(): void {
    if (isMine) hide();
    isMine = false;
  }
  // Not `pointerenter`, which also fires for whatever turns up under a pointer at rest.
  function onpointermove({ buttons }: PointerEvent): void {
    if (buttons === 0 && !isHovered) schedule();
    isHovered = true;
  }
  const target: GlobalEventHandlers = node;
  target.addEventListener('pointermove', onpointermove, options);
  target.addEventListener('pointerleave', () => (isHovered = false), options);
  target.addEventListener('focus', () => isTabbing && node.matches(':focus-visible') && schedule(), options);
  for (const type of ['pointerleave', 'pointerdown', 'blur', 'keydown', 'wheel'])
    node.addEventListener(type, leave, options);
  return {
    update: (next) => (tip = next),
    destroy() {
      listening.abort();
      leave();
    },
  };
}
