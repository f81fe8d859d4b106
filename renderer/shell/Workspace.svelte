<script lang="ts">
  import type { Session } from '../../engine/session/types.ts';
  import Timeline from '../arrange/Timeline.svelte';
  import ChecksPanel from '../checks/ChecksPanel.svelte';
  import ComparePanel from '../compare/ComparePanel.svelte';
  import { host } from '../host/host.svelte.ts';
  import FloatingEditors from '../effects/FloatingEditors.svelte';
  import { computerKeyboard } from '../notes/computer-keyboard.svelte.ts';
  import { playing } from '../notes/playing.svelte.ts';
  import ServerPanel from '../server/ServerPanel.svelte';
  import { keepSelectionValid } from '../state/keep-selection.svelte.ts';
  import { preferences } from '../state/preferences.svelte.ts';
  import Announcer from './Announcer.svelte';
  import BottomPanel from './BottomPanel.svelte';
  import History from './History.svelte';

  const { session }: { session: Session } = $props();

  let height = $state(0);
  keepSelectionValid();
  playing.follow(() => session);
  computerKeyboard.listen();
</script>

<div class="workspace" bind:clientHeight={height}>
  <!-- The timeline fits itself to its first size, so that must be the right one. -->
  {#if height > 0}<div class="upper">
      <Timeline {session} />
      {#if preferences.showServer.value}<ServerPanel {session} />{/if}
      {#if preferences.showChecks.value}<ChecksPanel {session} />{/if}
      {#if host.state.comparison}<ComparePanel comparison={host.state.comparison} />{/if}
      {#if preferences.showHistory.value}<History />{/if}
    </div>
    <BottomPanel room={height} />{/if}
</div>
<FloatingEditors {session} />
<Announcer />

<style>
  .workspace {
    display: grid;
    grid-template: minmax(0, 1fr) auto / minmax(0, 1fr);
    height: 100%;
  }
  .upper {
    display: flex;
  }
</style>
