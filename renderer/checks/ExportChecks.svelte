<!-- What stands between the mix and this export: the session's rules, and those that its preset brings. -->
<script lang="ts">
  import { onDestroy } from 'svelte';
  import { areSameCheck, settledBy, withOtherKinds } from '../../engine/session/checks/registry.ts';
  import type { Check } from '../../engine/session/checks/types.ts';
  import type { Session } from '../../engine/session/types.ts';
  import Button from '../controls/Button.svelte';
  import { settingsOf, signatureOf } from '../dialogs/export/export-form.ts';
  import { exporting } from '../dialogs/export/exporting.svelte.ts';
  import Section from '../dialogs/Section.svelte';
  import { host } from '../host/host.svelte.ts';
  import { preferences } from '../state/preferences.svelte.ts';
  import FailureList from './FailureList.svelte';
  import { standing } from './failures.ts';

  const { session, close }: { session: Session; close: () => void } = $props();

  const signature = $derived(signatureOf(settingsOf(exporting.form)));
  const preset = $derived(
    host.facts.exportPresets.find(({ settings }) => signatureOf(settings) === signature),
  );
  const all = $derived(withOtherKinds(session.checks, preset?.checks ?? []));
  const { settled, open } = $derived(settledBy(exporting.form, all));
  const brought = $derived(open.filter((check) => !session.checks.includes(check)));
  const { results, problem } = $derived(host.state.checks);
  const isOpen = (check: Check): boolean => open.some((other) => areSameCheck(other, check));
  const found = $derived(results.filter(({ check }) => check.type === 'missing' || isOpen(check)));
  const failures = $derived([...settled, ...found].flatMap((result) => result.failures));
  const isAnswered = $derived(open.every((check) => results.some((each) => areSameCheck(each.check, check))));

  $effect(() => void host.send('checkAlso', { checks: brought }));
  onDestroy(() => void host.send('checkAlso', { checks: [] }));

  async function showPanel(): Promise<void> {
    if (brought.length > 0) await host.edit({ type: 'setChecks', checks: [...session.checks, ...brought] });
    preferences.showChecks.value = true;
    close();
  }
</script>

{#if all.length > 0}
  <Section title="Checks">
    <div>
      <p role="status">
        {problem ?? (isAnswered ? standing(failures) : 'Checking…')}
        {#if settled.length > 0}<span class="muted">· The export sets the level itself</span>{/if}
      </p>
      {#if found.some((result) => result.failures.length > 0)}
        <Button onclick={showPanel}>
          {brought.length > 0 ? `Keep the rules of ${preset?.name}, and show` : 'Show on the timeline'}
        </Button>
      {/if}
    </div>
    {#if failures.length > 0}<FailureList {session} {failures} mostListed={3} />{/if}
  </Section>
{/if}

<style>
  div {
    display: flex;
    align-items: center;
    justify-content: space-between;
    min-height: var(--control-height);
  }
</style>
