<!-- The control for one parameter of an effect or a generator, whatever its kind. -->
<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import {
    appliesTo,
    type NumberParam,
    type Param,
    type ParamValue,
    type ParamValues,
  } from '../../engine/effects/parameters.ts';
  import Button from '../controls/Button.svelte';
  import type { Control } from '../controls/control.ts';
  import IconButton from '../controls/IconButton.svelte';
  import Knob from '../controls/Knob.svelte';
  import { scaleOf } from '../controls/scales.ts';
  import Select from '../controls/Select.svelte';
  import { ValueControl } from '../controls/value-control.svelte.ts';
  import { choosePaths } from '../dialogs/choose-paths.ts';
  import { baseName } from '../dialogs/paths.ts';

  interface Props {
    /** For screen readers. */
    label: string;
    spec: Param;
    value: ParamValue;
    /** Those of all the parameters, on which the options of a choice may depend. */
    values: ParamValues;
    onchange: (value: ParamValue) => unknown;
    /** For a parameter that is heard while it moves, and can be automated. */
    live?: Control;
  }
  const { label, spec, value, values, onchange, live }: Props = $props();

  const settled = new ValueControl(() => {
    const scale = scaleOf(spec as NumberParam);
    return { label, description: spec.description, scale, value: Number(value), change: onchange };
  });

  async function chooseFile(): Promise<void> {
    const [path] = await choosePaths({ kind: 'audio-file', title: `Choose a file for ${label}` });
    if (path) onchange(path);
  }
</script>

{#if spec.kind === 'number'}
  <Knob control={live ?? settled} caption={spec.label} />
{:else}
  <div class="field">
    <span class="muted" aria-hidden="true">{spec.label}</span>
    <div class="control">
      {#if spec.kind === 'choice'}
        {@const options = spec.options.filter(
          (option) => option.value === value || appliesTo(option, values),
        )}
        <Select {label} {value} {options} tip={spec.description} {onchange} />
      {:else if spec.kind === 'toggle'}
        <Button
          aria-label={label}
          pressed={value === true}
          tip={spec.description}
          onclick={() => onchange(!value)}
          oncontextmenu={(event) => live?.showMenu?.(event)}
        >
          {value ? 'On' : 'Off'}
        </Button>
      {:else}
        <Button
          aria-label="{label}: {value || 'none'}"
          tip={String(value) || spec.description}
          onclick={chooseFile}
        >
          <span class="truncate">{baseName(String(value)) || 'Choose a file…'}</span>
        </Button>
        {#if value}<IconButton icon={X} label="Clear {label}" size={20} onclick={() => onchange('')} />{/if}
      {/if}
    </div>
  </div>
{/if}

<style>
  .field {
    font-size: var(--text-small);
    line-height: 14px;
    text-align: center;
    white-space: nowrap;
  }
  .control {
    display: flex;
    align-items: center;
    height: var(--knob-size);
    margin: 0 var(--space-1);
  }
  .control > :global(:first-child) {
    flex: 1;
    min-width: 0;
  }
</style>
