<!-- A point on a response curve. It is for the pointer; the knobs beside it do the same from the keyboard. -->
<script lang="ts">
  import { clamp, dbToGain } from '../../../engine/dsp/units.ts';
  import { appliesTo, type NumberParam } from '../../../engine/effects/parameters.ts';
  import { TRACK_COLORS } from '../../../engine/session/queries.ts';
  import { followDrag, WHEEL_REST_MS } from '../../controls/drag.ts';
  import { frequencyAt, frequencyPosition } from '../../controls/plots.ts';
  import { scaleOf, type Scale } from '../../controls/scales.ts';
  import { tooltip } from '../../controls/tooltip.ts';
  import { host } from '../../host/host.svelte.ts';
  import type { Band } from '../bands.ts';
  import type { EffectView } from '../effect-view.svelte.ts';

  interface Props {
    view: EffectView;
    band: Band;
    index: number;
    range: { topDb: number; bottomDb: number };
    /** The response that the point rides on, where it has no gain of its own. */
    responseDb: (frequencyHz: number) => number;
  }
  const { view, band, index, range, responseDb }: Props = $props();

  const applying = (name: string | undefined): string | undefined =>
    name && appliesTo(view.definition.params[name], view.values) ? name : undefined;
  const scale = (name: string): Scale => scaleOf(view.definition.params[name] as NumberParam);
  const valueOf = (name: string): number => Number(view.values[name]);
  const fit = (name: string, value: number): number =>
    scale(name).fromPosition(scale(name).toPosition(value));

  const gain = $derived(applying(band.gainDb));
  const sharpness = $derived(applying(band.sharpness));
  const isOff = $derived(band.on !== undefined && !view.values[band.on]);
  const spanDb = $derived(range.topDb - range.bottomDb);
  const left = $derived(clamp(frequencyPosition(valueOf(band.frequency)), 0, 1));
  const levelDb = $derived(gain ? valueOf(gain) : sharpness ? responseDb(valueOf(band.frequency)) : 0);
  // The foot of a notch is out of sight, so its point stays on the zero line.
  const top = $derived(
    clamp((range.topDb - (gain || levelDb > range.bottomDb ? levelDb : 0)) / spanDb, 0, 1),
  );

  let changes: Record<string, number | boolean> = {};
  let wheelTimer: number | undefined;

  function commit(): void {
    clearTimeout(wheelTimer);
    if (Object.keys(changes).length > 0) void host.edit(view.editOf(changes));
    changes = {};
  }

  function cancel(): void {
    changes = {};
    host.cancelPreview();
  }

  /** `rise` is a fraction of the plot's height. A resonant peak is Q high, so with a Q the point stays under the pointer. */
  function sharpened(name: string, from: number, rise: number): number {
    const isQ = (view.definition.params[name] as NumberParam).taper === 'log';
    if (isQ) return fit(name, from * dbToGain(rise * spanDb));
    return scale(name).fromPosition(scale(name).toPosition(from) + 2 * rise);
  }

  function onpointerdown(press: PointerEvent & { currentTarget: HTMLElement }): void {
    if (press.button !== 0) return;
    commit();
    view.band = index;
    const { clientWidth, clientHeight } = press.currentTarget.parentElement as HTMLElement;
    const [startTop, startSharpness] = [top, sharpness ? valueOf(sharpness) : 0];
    let [x, y] = [left, top];
    let last: PointerEvent = press;
    const move = (event: PointerEvent): void => {
      const speed = event.shiftKey ? 0.1 : 1;
      x += (speed * (event.clientX - last.clientX)) / clientWidth;
      y += (speed * (event.clientY - last.clientY)) / clientHeight;
      last = event;
      changes[band.frequency] = fit(band.frequency, frequencyAt(clamp(x, 0, 1)));
      if (gain) changes[gain] = fit(gain, range.topDb - clamp(y, 0, 1) * spanDb);
      else if (sharpness) changes[sharpness] = sharpened(sharpness, startSharpness, startTop - y);
      if (isOff && band.on) changes[band.on] = true;
      host.preview(view.editOf(changes));
    };
    followDrag(press, { move, end: commit, cancel }, 2);
  }

  function onwheel(event: WheelEvent): void {
    if (!sharpness || event.deltaY === 0) return;
    event.stopPropagation();
    view.band = index;
    changes[sharpness] = scale(sharpness).step(
      Number(changes[sharpness] ?? valueOf(sharpness)),
      -2 * Math.sign(event.deltaY),
    );
    host.preview(view.editOf(changes));
    clearTimeout(wheelTimer);
    wheelTimer = window.setTimeout(commit, WHEEL_REST_MS);
  }

  function flatten(): void {
    if (gain) changes[gain] = 0;
    else if (band.on) changes[band.on] = isOff;
    else if (sharpness) changes[sharpness] = scale(sharpness).default;
    commit();
  }
</script>

{#if applying(band.frequency)}
  <div
    class:off={isOff}
    class:chosen={band.group && view.band === index}
    aria-hidden="true"
    data-band={index + 1}
    style:left="clamp(8px, {100 * left}%, 100% - 8px)"
    style:top="clamp(8px, {100 * top}%, 100% - 8px)"
    style:--color={band.group ? TRACK_COLORS[index] : 'var(--accent)'}
    use:tooltip={`Drag to tune.${sharpness ? ` Scroll for ${view.definition.params[sharpness].label}.` : ''}`}
    {onpointerdown}
    {onwheel}
    ondblclick={flatten}
  >
    {band.group ? index + 1 : ''}
  </div>
{/if}

<style>
  div {
    position: absolute;
    width: 16px;
    height: 16px;
    border: 1px solid var(--color);
    border-radius: 50%;
    background: var(--color);
    color: #101216;
    font-size: 10px;
    font-weight: 650;
    line-height: 14px;
    text-align: center;
    cursor: move;
    touch-action: none;
    translate: -50% -50%;
  }
  .off {
    background: var(--surface-0);
    color: var(--text-muted);
  }
  .chosen,
  div:hover {
    z-index: 1;
    box-shadow: 0 0 0 2px var(--text);
  }
</style>
