<!-- Fills its parent. Upright it is a fader with a cap; lying down it is a bar that shows its value. -->
<script lang="ts">
  import type { Control } from './control.ts';
  import Slider from './Slider.svelte';

  interface Props {
    control: Control;
    orientation?: 'vertical' | 'horizontal';
    /** Shown in a horizontal bar, before the value. */
    caption?: string;
    /** A shorter way to show the value in a bar. */
    format?: (value: number) => string;
  }
  const { control, orientation = 'vertical', caption, format }: Props = $props();

  let slider: Slider;
  const percent = $derived(100 * control.scale.toPosition(control.value));
  const origin = $derived(100 * control.scale.origin);
  const reach = $derived(control.modulatedRange?.map((end) => 100 * control.scale.toPosition(end)));
  const moving = $derived(100 * control.scale.toPosition(control.modulatedValue ?? control.value));

  export function typeValue(): void {
    slider.type(null);
  }
</script>

<div class="fader">
  <Slider bind:this={slider} {control} axis={orientation === 'vertical' ? 'y' : 'x'}>
    {#if orientation === 'vertical'}
      <div class="slot"></div>
      <div class="cap" style:bottom="{percent}%"></div>
    {:else}
      <div class="bar">
        <div
          class="fill"
          style:left="{Math.min(origin, percent)}%"
          style:width="{Math.abs(percent - origin)}%"
        ></div>
        {#if caption}<span class="caption">{caption}</span>{/if}
        <span data-figure>{(format ?? control.scale.format)(control.value)}</span>
      </div>
    {/if}
    {#if control.variedRange}
      {@const [from, to] = [control.variedRange.min, control.variedRange.max].map(
        (end) => 100 * control.scale.toPosition(end),
      )}
      <div class="reach varied {orientation}" data-varied style:--from="{from}%" style:--to="{to}%"></div>
    {/if}
    {#if reach}
      <div class="reach {orientation}" style:--from="{reach[0]}%" style:--to="{reach[1]}%"></div>
      <div class="moving {orientation}" data-moving style:--at="{moving}%"></div>
    {/if}
  </Slider>
</div>

<style>
  .fader {
    position: relative;
    width: 100%;
    height: 100%;
    min-height: 16px;
  }
  .slot {
    position: absolute;
    inset: 0 calc(50% - 2px);
    border-radius: 2px;
    background: var(--surface-0);
    box-shadow: inset 0 0 0 1px var(--line);
  }
  .cap {
    position: absolute;
    left: calc(50% - 11px);
    width: 22px;
    height: 14px;
    border-radius: 3px;
    background:
      linear-gradient(var(--fill, var(--text)) 0 0) center / 16px 2px no-repeat,
      var(--line-strong);
    box-shadow: 0 1px 3px #0007;
    translate: 0 50%;
  }
  .bar {
    position: absolute;
    inset: 0;
    display: flex;
    gap: var(--space-1);
    align-items: center;
    justify-content: center;
    padding: 0 5px;
    overflow: hidden;
    border-radius: 3px;
    background: var(--surface-0);
    font-size: var(--text-small);
    font-variant-numeric: tabular-nums;
    white-space: nowrap;
  }
  .fill {
    position: absolute;
    inset-block: 0;
    background: color-mix(in srgb, var(--fill, var(--accent)) 18%, transparent);
  }
  /* At its origin, where the fill has no width, this is a small mark. */
  .fill::after {
    position: absolute;
    inset: auto -1px 0;
    height: 2px;
    background: var(--fill, var(--accent));
    opacity: 0.75;
    content: '';
  }
  .reach,
  .moving {
    position: absolute;
    border-radius: 3px;
    background: var(--modulation);
    pointer-events: none;
  }
  .reach.vertical {
    inset: calc(100% - var(--to)) auto var(--from) calc(50% - 1px);
    width: 2px;
  }
  .reach.horizontal {
    inset: 0 calc(100% - var(--to)) auto var(--from);
    height: 2px;
  }
  .varied {
    background: var(--solo);
  }
  .moving {
    width: 6px;
    height: 6px;
  }
  .moving.vertical {
    inset: auto auto calc(var(--at) - 3px) calc(50% - 3px);
  }
  .moving.horizontal {
    inset: -2px auto auto calc(var(--at) - 3px);
  }
  span {
    position: relative;
  }
  [data-figure] {
    cursor: text;
  }
  .caption {
    flex: 1;
    overflow: hidden;
    color: var(--text-muted);
    text-overflow: ellipsis;
  }
</style>
