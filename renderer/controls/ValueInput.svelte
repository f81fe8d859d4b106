<!--
  Every field for a value. Enter or leaving it takes what was typed, and Escape drops it. Text that gives no value is
  never dropped in silence: it stays with its reason, and holds its dialog open, or else a notice tells of it.
-->
<script lang="ts">
  import type { HTMLInputAttributes } from 'svelte/elements';
  import type { Misreading } from '../../engine/values/read.ts';
  import { host } from '../host/host.svelte.ts';
  import type { Notation } from './notation.ts';
  import Refusal from './Refusal.svelte';
  import TextField from './TextField.svelte';

  interface Props extends HTMLInputAttributes {
    label: string;
    /** Shown until something is typed. */
    text: string;
    notation: Notation;
    /** What has been typed, if anything. */
    draft?: string | null;
    onvalue: (value: number) => void;
    /** For ↑ and ↓, with the value that has just been typed, if any. */
    onstep?: (direction: 1 | -1, typed: number | undefined) => void;
    /** After Enter or Escape. Without it, those keys go on to the field's dialog, or the field gives up the focus. */
    ondone?: () => void;
  }
  let {
    label,
    text,
    notation,
    draft = $bindable(null),
    onvalue,
    onstep,
    ondone,
    onfocus,
    onblur,
    disabled,
    ...rest
  }: Props = $props();

  let field = $state<HTMLInputElement>();
  let refusal = $state.raw<Misreading | null>(null);
  let hasFocus = $state(false);

  const passesKeysOn = $derived(Boolean(field?.form) && !ondone);

  $effect(() => field?.setCustomValidity(refusal?.message ?? ''));
  $effect(() => void (disabled && drop()));

  function drop(): void {
    [draft, refusal] = [null, null];
  }

  /** Undefined if nothing was typed, or if it is refused. */
  function takeDraft(): number | undefined {
    if (draft === null) return undefined;
    const reading = notation.read(draft);
    if (reading.kind !== 'value') return void (refusal = reading);
    drop();
    return reading.value;
  }

  async function submitLater(typed: string, asked: Promise<number | null>): Promise<void> {
    const [own, take, name] = [notation, onvalue, label];
    drop();
    const reading = own.read(String((await asked) ?? typed));
    if (reading.kind === 'value') take(reading.value);
    else host.notify({ level: 'warning', text: `${name} was not changed. ${reading.message}` });
  }

  function submit(): void {
    const asked = draft === null ? undefined : notation.lookUp?.(draft);
    if (asked && draft !== null) return void submitLater(draft, asked);
    const value = takeDraft();
    if (value !== undefined) onvalue(value);
  }

  function finish(): void {
    if (ondone) ondone();
    else if (!passesKeysOn) field?.blur();
  }

  function pick(value: number): void {
    drop();
    onvalue(value);
    finish();
  }

  function onkeydown(event: KeyboardEvent): void {
    const { key } = event;
    if (key === 'Enter') {
      submit();
      if (refusal) field?.select();
      else if (passesKeysOn) return;
      else finish();
    } else if (key === 'Escape' && (draft !== null || !passesKeysOn)) {
      drop();
      finish();
    } else if (onstep && (key === 'ArrowUp' || key === 'ArrowDown')) {
      const typed = takeDraft();
      if (!refusal) onstep(key === 'ArrowUp' ? 1 : -1, typed);
    } else return;
    event.preventDefault();
    event.stopPropagation();
  }

  function leave(): void {
    hasFocus = false;
    submit();
    if (!refusal || field?.form) return;
    host.notify({ level: 'warning', text: `${label} was not changed. ${refusal.message}` });
    drop();
  }

  function explain(event: Event): void {
    event.preventDefault();
    field?.focus();
  }
</script>

<TextField
  {label}
  {disabled}
  aria-invalid={refusal !== null}
  bind:element={field}
  bind:value={() => draft ?? text, (typed) => ([draft, refusal] = [typed, null])}
  onfocus={(event) => {
    hasFocus = true;
    if (draft === null) event.currentTarget.select();
    onfocus?.(event);
  }}
  onblur={(event) => {
    leave();
    onblur?.(event);
  }}
  oninvalid={explain}
  {onkeydown}
  {...rest}
/>
{#if refusal && hasFocus && field}
  <Refusal {field} misreading={refusal} format={notation.format} onpick={pick} />
{/if}
