<script lang="ts">
  import CircleAlert from '@lucide/svelte/icons/circle-alert';
  import Info from '@lucide/svelte/icons/info';
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import X from '@lucide/svelte/icons/x';
  import type { Notice } from '../../main/host/api.ts';
  import { dialogWidths } from '../controls/dialog-widths.ts';
  import IconButton from '../controls/IconButton.svelte';
  import { host } from '../host/host.svelte.ts';

  const MAX_SHOWN = 4;
  const INFO_MS = 7000;
  const ICONS = { info: Info, warning: TriangleAlert, error: CircleAlert };

  /** Warnings and errors stay until they are dismissed. */
  const expiring = (notice: Notice) => () => {
    const timer = setTimeout(() => notice.level === 'info' && host.dismiss(notice), INFO_MS);
    return () => clearTimeout(timer);
  };

  // A warning that the device has gone is withdrawn when it is back.
  const deviceProblem = $derived(host.state.device.problem);
  $effect(() => {
    const problem = deviceProblem;
    return () =>
      queueMicrotask(() =>
        host.notices.filter(({ text }) => text === problem).forEach((notice) => host.dismiss(notice)),
      );
  });
</script>

<div
  class="notices"
  role="log"
  aria-label="Notices"
  class:beside={dialogWidths.size > 0}
  style:--dialog-width="{Math.max(0, ...dialogWidths.values())}px"
>
  {#each host.notices.slice(-MAX_SHOWN) as notice (notice)}
    {@const Icon = ICONS[notice.level]}
    <div
      class="notice {notice.level}"
      role={notice.level === 'error' ? 'alert' : undefined}
      {@attach expiring(notice)}
    >
      <Icon size={16} />
      <div class="lines">
        {#each notice.text.split('\n') as line, index (index)}<p>{line}</p>{/each}
      </div>
      <IconButton icon={X} label="Dismiss" onclick={() => host.dismiss(notice)} />
    </div>
  {/each}
</div>

<style>
  .notices {
    position: absolute;
    right: var(--space-4);
    bottom: var(--space-3);
    z-index: 110;
    display: grid;
    gap: var(--space-2);
    width: 380px;
  }
  /* In the margin of a dialog, on the side away from its buttons in case the margin is too narrow. */
  .beside {
    right: auto;
    left: var(--space-2);
    width: clamp(180px, (100vw - var(--dialog-width)) / 2 - 2 * var(--space-2), 380px);
  }
  .notice {
    display: flex;
    gap: var(--space-2);
    align-items: center;
    padding: 6px 6px 6px var(--space-3);
    border: 1px solid var(--line-strong);
    border-radius: var(--radius-large);
    background: var(--surface-3);
    box-shadow: var(--shadow);
    color: var(--accent);
  }
  .warning {
    color: var(--warning);
  }
  .error {
    color: var(--danger);
  }
  .lines {
    display: grid;
    flex: 1;
    gap: 6px;
    max-height: 40vh;
    overflow-y: auto;
    color: var(--text);
    overflow-wrap: anywhere;
    user-select: text;
  }
</style>
