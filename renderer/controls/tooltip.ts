import type { ActionReturn } from 'svelte/action';
import './tooltip.css';

export type Tip = string | { readonly text: string; readonly shortcut?: string } | undefined;

const DELAY_MS = 500;
const GAP_PIXELS = 6;

let bubble: HTMLElement | undefined;
let timer: number | undefined;

function hide(): void {
  clearTimeout(timer);
  bubble?.remove();
  bubble = undefined;
}

function show(node: HTMLElement, tip: Tip): void {
  if (!tip) return;
  const { text, shortcut } = typeof tip === 'string' ? { text: tip, shortcut: undefined } : tip;
  bubble = Object.assign(document.createElement('div'), { className: 'tooltip', textContent: text });
  // Each element carries its own accessible name, which this would only repeat.
  bubble.ariaHidden = 'true';
  if (shortcut) bubble.append(Object.assign(document.createElement('kbd'), { textContent: shortcut }));
  document.body.append(bubble);
  const anchor = node.getBoundingClientRect();
  const { width, height } = bubble.getBoundingClientRect();
  const centred = Math.min(anchor.left + (anchor.width - width) / 2, innerWidth - width - GAP_PIXELS);
  const fitsBelow = anchor.bottom + height + 2 * GAP_PIXELS < innerHeight;
  bubble.style.left = `${Math.max(GAP_PIXELS, centred)}px`;
  bubble.style.top = `${fitsBelow ? anchor.bottom + GAP_PIXELS : anchor.top - height - GAP_PIXELS}px`;
}

/** Shows a hint after a pause over an element, or after it is reached with the keyboard. */
export function tooltip(node: HTMLElement | SVGElement, tip: Tip): ActionReturn<Tip> {
  const listening = new AbortController();
  const options = { signal: listening.signal, passive: true };
  let isMine = false;

  function schedule(): void {
    hide();
    isMine = true;
    timer = window.setTimeout(() => show(node, tip), DELAY_MS);
  }
  function leave(): void {
    if (isMine) hide();
    isMine = false;
  }
  node.addEventListener('pointerenter', ({ buttons }) => buttons === 0 && schedule(), options);
  node.addEventListener('focus', () => node.matches(':focus-visible') && schedule(), options);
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
