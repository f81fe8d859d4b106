<script lang="ts">
  import { clamp } from '../../engine/dsp/units.ts';
  import { readValue, type Quantity } from '../../engine/values/read.ts';
  import { writeValue } from '../../engine/values/units.ts';
  import type { Notation } from './notation.ts';
  import ValueInput from './ValueInput.svelte';

  interface Props extends Partial<Quantity> {
    label: string;
    value: number;
    /** Called on Enter, on leaving the field and for each arrow key, with a value within range. */
    onchange: (value: number) => void;
    step?: number;
    /** Shown after the field, in place of the unit. */
    caption?: string;
    /** For a value that is not shown as a plain number. */
    notation?: Notation;
    /** In pixels. */
    width?: number;
    disabled?: boolean;
  }
  const {
    label,
    value,
    onchange,
    step = 1,
    unit = '',
    caption = unit,
    notation,
    width = 64,
    disabled,
    ...limits
  }: Props = $props();

  const tidy = (number: number): number => Number(number.toPrecision(9));
  const plain: Notation = {
    format: (number) => writeValue(number, unit),
    read: (text) => readValue(text, { unit, ...limits }),
  };

  function change(next: number): void {
    if (next !== value) onchange(next);
  }

  function stepFrom(direction: number, from = value): void {
    const next = from + direction * step;
    change(
      clamp(Number.isInteger(next) ? next : tidy(next), limits.min ?? -Infinity, limits.max ?? Infinity),
    );
  }
</script>

<span class="number">
  <span style:width="{width}px">
    <ValueInput
      {label}
      {disabled}
      role="spinbutton"
      aria-valuenow={value}
      aria-valuetext={notation?.format(value)}
      aria-valuemin={limits.min}
      aria-valuemax={limits.max}
      text={notation?.format(value) ?? String(Number.isInteger(value) ? value : tidy(value))}
      notation={notation ?? plain}
      onvalue={change}
      onstep={stepFrom}
    />
  </span>
  {#if caption}<span class="unit">{caption}</span>{/if}
</span>

<style>
  .number {
    display: inline-flex;
    flex: none;
    gap: 6px;
    align-items: center;
  }
  .unit {
    color: var(--text-muted);
  }
</style>
