<!-- The session's delivery rules, and how the mix fares by them. -->
<script lang="ts">
  import Plus from '@lucide/svelte/icons/plus';
  import { CHECK_TYPES, ruleOf, valuesOf, withOtherKinds } from '../../engine/session/checks/registry.ts';
  import type { Check } from '../../engine/session/checks/types.ts';
  import type { Session } from '../../engine/session/types.ts';
  import { SEPARATOR, showContextMenu, type MenuItem } from '../commands/context-menu.svelte.ts';
  import { runCommand } from '../commands/table.ts';
  import Button from '../controls/Button.svelte';
  import Message from '../dialogs/Message.svelte';
  import { host } from '../host/host.svelte.ts';
  import SidePanel from '../shell/SidePanel.svelte';
  import FailureList from './FailureList.svelte';
  import { allFailures, standing } from './failures.ts';
  import RuleCard from './RuleCard.svelte';

  const { session }: { session: Session } = $props();

  const { checks } = $derived(session);
  const { problem } = $derived(host.state.checks);
  const unasked = $derived(allFailures().filter(({ type }) => !checks.some((check) => check.type === type)));

  const setChecks = (next: Check[]): unknown => host.edit({ type: 'setChecks', checks: next });

  /** Its rules take the place of those of the same kinds. */
  const presetItems = (): MenuItem[] =>
    host.facts.exportPresets.flatMap(({ name, checks: own }) =>
      own ? { label: `The rules of ${name}`, run: () => setChecks(withOtherKinds(own, checks)) } : [],
    );
  const ruleItems = (): MenuItem[] =>
    CHECK_TYPES.map((type) => ({
      label: ruleOf(type).label,
      run: () => setChecks([...checks, { type, ...valuesOf({ type }) }]),
    }));
</script>

<SidePanel title="Checks" width={300} closeLabel="Close the checks" onclose={() => runCommand('view.checks')}>
  <div class="summary">
    <span role="status">{checks.length > 0 ? standing(allFailures()) : 'No rules yet'}</span>
    <Button
      aria-haspopup="menu"
      onclick={(event) => showContextMenu(event, [...presetItems(), SEPARATOR, ...ruleItems()])}
    >
      <Plus size={13} /> Add a rule
    </Button>
  </div>
  <div class="rules">
    {#if problem !== null}<div class="note"><Message tone="warning" text={problem} /></div>{/if}
    {#if unasked.length > 0}
      <div class="note"><FailureList {session} failures={unasked} mostListed={50} /></div>
    {/if}
    {#each checks as check, index (index)}
      <RuleCard {session} {check} onchange={(...next) => setChecks(checks.toSpliced(index, 1, ...next))} />
    {:else}
      <p class="note muted">
        Say what the mix must meet. It is then checked after each edit, and what fails is marked on the
        timeline.
      </p>
    {/each}
  </div>
</SidePanel>

<style>
  .summary {
    display: flex;
    align-items: center;
    justify-content: space-between;
    padding: 6px var(--space-1) 6px var(--space-3);
    border-bottom: 1px solid var(--line);
  }
  .rules {
    flex: 1 1 0;
    overflow-y: auto;
  }
  .note {
    padding: var(--space-2) var(--space-3);
  }
</style>
