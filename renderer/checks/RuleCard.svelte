<!-- One rule: its fields, and how the mix fares by it. -->
<script lang="ts">
  import CircleCheck from '@lucide/svelte/icons/circle-check';
  import CircleDashed from '@lucide/svelte/icons/circle-dashed';
  import Trash2 from '@lucide/svelte/icons/trash-2';
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import { areSameCheck, ruleOf, valuesOf } from '../../engine/session/checks/registry.ts';
  import type { ListField } from '../../engine/session/checks/rule.ts';
  import type { Check } from '../../engine/session/checks/types.ts';
  import type { Session } from '../../engine/session/types.ts';
  import IconButton from '../controls/IconButton.svelte';
  import MenuButton from '../controls/MenuButton.svelte';
  import NumberField from '../controls/NumberField.svelte';
  import { tooltip } from '../controls/tooltip.ts';
  import { TAG_LABELS } from '../dialogs/export/export-form.ts';
  import Field from '../dialogs/Field.svelte';
  import { host } from '../host/host.svelte.ts';
  import FailureList from './FailureList.svelte';

  interface Props {
    session: Session;
    check: Check;
    /** With nothing, the rule is removed. */
    onchange: (...checks: Check[]) => void;
  }
  const { session, check, onchange }: Props = $props();

  const rule = $derived(ruleOf(check.type));
  const values = $derived(valuesOf(check));
  const result = $derived(host.state.checks.results.find((other) => areSameCheck(other.check, check)));

  const set = (name: string, value: number | string[]): void => onchange({ ...check, [name]: value });

  /** By value. What is chosen is among them, even if it is not one of the usual. */
  function choicesOf({ kind }: ListField, chosen: readonly string[]): Map<string, string> {
    const strips = [...session.tracks, ...session.buses].map(({ id, name }) => [id, name] as const);
    const usual = kind === 'tags' ? Object.entries(TAG_LABELS) : strips;
    const others = chosen.filter((value) => !usual.some(([known]) => known === value));
    return new Map([...usual, ...others.map((value) => [value, value] as const)]);
  }
</script>

<div role="group" aria-label={rule.label}>
  <div class="heading">
    {#if !result || !host.state.checks.isCurrent}<CircleDashed size={14} aria-label="Not checked yet" />
    {:else if result.failures.length > 0}<TriangleAlert size={14} color="var(--danger)" aria-label="Fails" />
    {:else}<CircleCheck size={14} color="var(--play)" aria-label="Passes" />{/if}
    <span class="name truncate" use:tooltip={rule.description}>{rule.label}</span>
    <span class="muted">{result?.measured ?? ''}</span>
    <IconButton icon={Trash2} size={20} label="Remove {rule.label}" onclick={() => onchange()} />
  </div>
  {#each Object.entries(rule.fields) as [name, field] (name)}
    <Field label={field.label}>
      {#if field.kind === 'number'}
        <NumberField
          label={field.label}
          unit={field.unit}
          min={field.min}
          max={field.max}
          step={field.integer ? 1 : 0.5}
          value={values[name] as number}
          onchange={(value) => set(name, field.integer ? Math.round(value) : value)}
        />
      {:else}
        {@const chosen = values[name] as string[]}
        {@const choices = choicesOf(field, chosen)}
        <MenuButton
          label={field.label}
          text={chosen.map((value) => choices.get(value)).join(', ') || 'Choose…'}
          entries={() =>
            [...choices].map(([value, label]) => {
              const checked = chosen.includes(value);
              const next = checked ? chosen.filter((other) => other !== value) : [...chosen, value];
              return { label, checked, run: () => set(name, next) };
            })}
        />
      {/if}
    </Field>
  {/each}
  {#if result?.failures.length}<FailureList {session} failures={result.failures} mostListed={50} />{/if}
</div>

<style>
  [role='group'] {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: var(--space-1);
    padding: 6px var(--space-1) 6px var(--space-3);
    border-bottom: 1px solid var(--line);
  }
  .heading {
    display: flex;
    gap: 6px;
    align-items: center;
  }
  .name {
    flex: 1;
    font-weight: 600;
  }
</style>
