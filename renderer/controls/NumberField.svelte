<script lang="ts">
  import { clamp } from '../../engine/dsp/units.ts';
  import { parseValue } from './format.ts';
  import TextField from './TextField.svelte';

  interface Props {
    label: string;
    value: number;
    /** Called on Enter, on leaving the field and for each arrow key, with a value within range. */
    onchange: (value: number) => void;
    min?: number;
    max?: number;
    step?: number;
    decimals?: number;
    /** Shown after the field. */
    unit?: string;
    /** In pixels. */
    width?: number;
    disabled?: boolean;
  }
  const {
    label,
    value,
    onchange,
    min,
    max,
    step = 1,
    decimals = 3,
    unit,
    width = 64,
    disabled,
  }: Props = $props();

  const rounded = (number: number): number => Number(number.toFixed(decimals));
  let draft = $state<string | null>(null);

  function submit(change = 0): void {
    const typed = draft === null ? null : parseValue(draft, '');
    draft = null;
    if (typed === null && change === 0) return;
    const next = clamp(rounded((typed ?? value) + change), min ?? -Infinity, max ?? Infinity);
    if (next !== value) onchange(next);
  }

  function onkeydown(event: KeyboardEvent): void {
    if (event.key === 'Enter') submit();
    else if (event.key === 'ArrowUp' || event.key === 'ArrowDown') {
      event.preventDefault();
      submit(event.key === 'ArrowUp' ? step : -step);
    } else if (event.key === 'Escape' && draft !== null) {
      event.stopPropagation();
      draft = null;
    }
  }
</script>

<span class="number">
  <span style:width="{width}px">
    <TextField
      {label}
      {disabled}
      role="spinbutton"
      inputmode="decimal"
      aria-valuenow={value}
      aria-valuemin={min}
      aria-valuemax={max}
      bind:value={() => draft ?? String(rounded(value)), (text) => (draft = text)}
      onfocus={({ currentTarget }) => currentTarget.select()}
      onblur={() => submit()}
      {onkeydown}
    />
  </span>
  {#if unit}<span class="unit">{unit}</span>{/if}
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
