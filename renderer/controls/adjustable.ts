import type { ActionReturn } from 'svelte/action';
import { clamp } from '../../engine/dsp/units.ts';
import type { Control } from './control.ts';
import { followDrag, WHEEL_REST_MS } from './drag.ts';

export interface AdjustableOptions {
  readonly control: Control;
  readonly axis: 'x' | 'y';
  /** The length of a drag over the whole range. The default is the element's own. */
  readonly travelPixels?: number;
  /** Opens a text field, with the character that was typed, or with the present value for null. */
  readonly ontype: (text: string | null, isByKey?: boolean) => void;
}

const FINE = 0.1;
const DOUBLE_CLICK_MS = 300;
const STEPS_BY_KEY: Readonly<Record<string, number>> = {
  ArrowUp: 1,
  ArrowRight: 1,
  ArrowDown: -1,
  ArrowLeft: -1,
  PageUp: 10,
  PageDown: -10,
};

// A control that passes under the pointer while its view scrolls must not take the wheel.
let scrolledAt = -Infinity;
window.addEventListener('scroll', ({ timeStamp }) => (scrolledAt = timeStamp), true);

/** Gives an element all the ways to move a control: drag, wheel, keys and double-click. */
export function adjustable(node: HTMLElement, options: AdjustableOptions): ActionReturn<AdjustableOptions> {
  /** The value so far of a gesture. Its control is kept, because the element may be given another meanwhile. */
  let gesture: { control: Control; value: number } | null = null;
  let wheelTimer: number | undefined;
  let typingTimer: number | undefined;

  function moveTo(value: number, isAlone = false): void {
    gesture = { control: gesture?.control ?? options.control, value };
    gesture.control.preview(value, isAlone);
  }

  function finish(isKept: boolean): void {
    clearTimeout(wheelTimer);
    if (isKept) gesture?.control.commit(gesture.value);
    else gesture?.control.cancel();
    gesture = null;
  }

  function stepBy(steps: number, isFine: boolean): void {
    const { scale, value } = options.control;
    moveTo(scale.step(gesture?.value ?? value, isFine ? steps * FINE : steps));
  }

  function reset(): void {
    clearTimeout(typingTimer);
    moveTo(options.control.scale.default, true);
    finish(true);
  }

  function onPress(press: PointerEvent): void {
    if (press.button !== 0) return;
    press.stopPropagation();
    clearTimeout(typingTimer);
    finish(true);
    const { control, axis } = options;
    const travel = options.travelPixels ?? (axis === 'x' ? node.clientWidth : node.clientHeight);
    let position = control.scale.toPosition(control.value);
    let last = press;
    if (control.recordsTouch) moveTo(control.value, press.altKey);
    followDrag(press, {
      move(event) {
        const pixels = axis === 'x' ? event.clientX - last.clientX : last.clientY - event.clientY;
        position = clamp(position + (pixels / travel) * (event.shiftKey ? FINE : 1), 0, 1);
        last = event;
        moveTo(control.scale.fromPosition(position), press.altKey);
      },
      end: () => finish(true),
      cancel: () => finish(false),
      rest() {
        finish(true);
        // A click on the figure opens it for typing, unless it is half of a double click.
        const isClick = performance.now() - press.timeStamp < DOUBLE_CLICK_MS;
        if (isClick && (press.target as Element).matches('[data-figure]'))
          typingTimer = window.setTimeout(() => options.ontype(null), DOUBLE_CLICK_MS);
      },
    });
  }

  function onWheel(event: WheelEvent): void {
    // With Shift held, browsers turn the wheel sideways.
    const delta = event.shiftKey ? event.deltaY || event.deltaX : event.deltaY;
    const isSideways = !event.shiftKey && Math.abs(event.deltaX) > Math.abs(delta);
    if (delta === 0 || isSideways || event.ctrlKey || event.timeStamp - scrolledAt < WHEEL_REST_MS) return;
    event.preventDefault();
    event.stopPropagation();
    stepBy(-Math.sign(delta) * clamp(Math.abs(delta) / 50, FINE, 1), event.shiftKey);
    clearTimeout(wheelTimer);
    wheelTimer = window.setTimeout(() => finish(true), WHEEL_REST_MS);
  }

  /** A letter may be a value too, as L is for a pan. */
  const startsValue = (key: string): boolean =>
    /^[\d.,+−-]$/.test(key) || (key.length === 1 && options.control.scale.read(key).kind === 'value');

  function onKey(event: KeyboardEvent): void {
    const { key } = event;
    if (event.ctrlKey || event.metaKey || event.altKey) return finish(true);
    if (Object.hasOwn(STEPS_BY_KEY, key)) stepBy(STEPS_BY_KEY[key], event.shiftKey);
    else if (key === 'Home' || key === 'End')
      moveTo(options.control.scale.fromPosition(Number(key === 'End')));
    else if (key === 'Delete' || key === 'Backspace') reset();
    else if (key === 'Escape' && gesture) finish(false);
    else if (key === 'Enter') options.ontype(null, true);
    else if (startsValue(key)) options.ontype(key, true);
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  const listening = new AbortController();
  const { signal } = listening;
  const stopping =
    (handle: (event: MouseEvent) => void) =>
    (event: MouseEvent): void => {
      event.stopPropagation();
      handle(event);
    };
  node.addEventListener('pointerdown', onPress, { signal });
  node.addEventListener('dblclick', stopping(reset), { signal });
  node.addEventListener(
    'contextmenu',
    stopping((event) => options.control.showMenu?.(event)),
    { signal },
  );
  node.addEventListener('wheel', onWheel, { signal, passive: false });
  node.addEventListener('keydown', onKey, { signal });
  node.addEventListener('keyup', ({ key }) => key !== 'Shift' && finish(true), { signal });
  node.addEventListener('blur', () => finish(true), { signal });
  return {
    update: (next) => (options = next),
    destroy() {
      listening.abort();
      clearTimeout(typingTimer);
      finish(true);
    },
  };
}
