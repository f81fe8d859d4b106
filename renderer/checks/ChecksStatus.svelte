<!-- How the checks stand, for the status bar. -->
<script lang="ts">
  import { runCommand } from '../commands/table.ts';
  import { tooltip } from '../controls/tooltip.ts';
  import { host } from '../host/host.svelte.ts';
  import { allFailures, standing } from './failures.ts';

  const failures = $derived(allFailures());
  const { isCurrent, problem } = $derived(host.state.checks);
</script>

<button
  type="button"
  class:fails={isCurrent && (problem !== null || failures.length > 0)}
  use:tooltip={problem ?? "The session's delivery rules. Click to see them."}
  onclick={() => runCommand('view.checks')}
>
  {standing(failures)}
</button>

<style>
  button {
    flex: none;
    height: 100%;
    cursor: pointer;
  }
  .fails {
    color: var(--danger);
  }
</style>
