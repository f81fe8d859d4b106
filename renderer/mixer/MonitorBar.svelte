<!-- How the mix is listened to. It is in view whether the panel is open or not, and amber while it changes the sound. -->
<script lang="ts">
  import { clipName } from '../../engine/session/clips.ts';
  import type { Session } from '../../engine/session/types.ts';
  import { showContextMenu } from '../commands/context-menu.svelte.ts';
  import { idsOfSubmenu } from '../commands/menus.ts';
  import { runCommand, shortcutText } from '../commands/table.ts';
  import { formatValue } from '../controls/format.ts';
  import { tooltip } from '../controls/tooltip.ts';
  import { host } from '../host/host.svelte.ts';

  const { session }: { session: Session } = $props();

  const SWITCHES = [
    ['mono', 'Mono', 'Listen in mono'],
    ['dim', 'Dim', 'Turn the speakers down by 20 dB'],
    [
      'reference',
      'Reference',
      'Listen to a reference track at the loudness of the mix. Right-click to change it',
    ],
  ] as const;
  const REFRESH_MS = 250;

  let match = $state('');

  $effect(() => {
    let shownAt = 0;
    return host.onFrame(({ master }) => {
      if (!master || performance.now() - shownAt < REFRESH_MS) return;
      shownAt = performance.now();
      const { gainDb, shortDb = 0 } = master.reference ?? {};
      const short = shortDb > 0.05 ? `, ${shortDb.toFixed(1)} dB under the mix so as not to clip` : '';
      match = gainDb === undefined ? '' : ` at ${formatValue(gainDb, 'dB')}${short}`;
    });
  });
</script>

<div
  role="group"
  aria-label="Monitor"
  oncontextmenu={(event) => showContextMenu(event, idsOfSubmenu('Monitor'))}
>
  {#if host.state.comparison}
    <span class="muted truncate">{host.state.comparison.name}{match}</span>
  {:else if session.reference}
    <span class="muted truncate">“{clipName({ name: '', file: session.reference.file })}”{match}</span>
  {/if}
  {#each SWITCHES as [name, label, tip] (name)}
    <button
      type="button"
      aria-pressed={host.state.monitor[name]}
      use:tooltip={{ text: `${tip}. It never reaches an export.`, shortcut: shortcutText(`monitor.${name}`) }}
      onclick={() => runCommand(`monitor.${name}`)}
    >
      {label}
    </button>
  {/each}
</div>

<style>
  div {
    display: flex;
    gap: 2px;
    align-items: center;
    min-width: 0;
    margin: 0 var(--space-2) 0 auto;
    font-size: var(--text-small);
  }
  span {
    padding-right: var(--space-2);
  }
  button {
    flex: none;
    height: 20px;
    padding: 0 var(--space-2);
    border-radius: 3px;
    background: var(--surface-3);
    color: var(--text-muted);
    font-weight: 600;
    cursor: pointer;
  }
  button:hover {
    background: var(--surface-4);
    color: var(--text);
  }
  button[aria-pressed='true'] {
    background: var(--warning);
    color: var(--on-accent);
  }
</style>
