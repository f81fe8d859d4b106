<!-- A modal dialog that is open for as long as it is mounted. -->
<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import { Dialog } from 'bits-ui';
  import type { Snippet } from 'svelte';
  import { dialogWidths } from './dialog-widths.ts';
  import IconButton from './IconButton.svelte';

  interface Props {
    title: string;
    onclose: () => void;
    /** Called for Enter in a field, and for a button of type `submit`. */
    onsubmit?: () => void;
    /** In pixels. */
    width?: number;
    /** The timeline previews what it sets, so it keeps to a corner and dims nothing. */
    showsWork?: boolean;
    /** That corner is an upper one, since the work is in the bottom panel. */
    isHigh?: boolean;
    children: Snippet;
    /** The buttons, the main one last. */
    footer?: Snippet;
  }
  const { title, onclose, onsubmit, width = 440, showsWork, isHigh, children, footer }: Props = $props();

  let form = $state<HTMLFormElement>();

  $effect(() => {
    const key = Symbol();
    dialogWidths.set(key, width);
    return () => dialogWidths.delete(key);
  });

  function focusFirst(event: Event): void {
    const first =
      form?.querySelector<HTMLElement>('[data-autofocus]') ??
      form?.querySelector<HTMLElement>('.body :is(input, select, button):enabled, footer button:last-child');
    if (!first) return;
    event.preventDefault();
    first.focus();
    if (first instanceof HTMLInputElement) first.select();
  }

  function submit(event: SubmitEvent): void {
    event.preventDefault();
    onsubmit?.();
  }
</script>

<Dialog.Root bind:open={() => true, () => onclose()}>
  <Dialog.Portal>
    <Dialog.Content interactOutsideBehavior="ignore" preventScroll={false} onOpenAutoFocus={focusFirst}>
      {#snippet child({ props })}
        <div class="backdrop" class:aside={showsWork} class:high={isHigh}>
          <div {...props} class="dialog" style:width="{width}px">
            <form bind:this={form} onsubmit={submit}>
              <div class="heading">
                <Dialog.Title level={2}>{title}</Dialog.Title>
                <IconButton icon={X} label="Close" shortcut="Esc" onclick={onclose} />
              </div>
              <div class="body">{@render children()}</div>
              {#if footer}<footer role="none">{@render footer()}</footer>{/if}
            </form>
          </div>
        </div>
      {/snippet}
    </Dialog.Content>
  </Dialog.Portal>
</Dialog.Root>

<style>
  .backdrop {
    position: fixed;
    inset: 0;
    z-index: 100;
    display: grid;
    /* Its top stays put as its contents change, and rises only when the window is too short. */
    grid-template-rows: minmax(16px, 15vh) max-content minmax(16px, 1fr);
    justify-items: center;
    background: #0008;
  }
  .aside {
    grid-template-rows: minmax(16px, 1fr) max-content 40px;
    justify-items: end;
    padding-right: var(--space-4);
    background: none;
  }
  .high {
    grid-template-rows: 84px max-content minmax(16px, 1fr);
  }
  .dialog {
    grid-row: 2;
    max-width: calc(100vw - 32px);
    border: 1px solid var(--line-strong);
    border-radius: var(--radius-large);
    outline: none;
    background: var(--surface-2);
    box-shadow: var(--shadow);
  }
  form {
    display: flex;
    flex-direction: column;
    max-height: calc(100vh - 32px);
  }
  .heading {
    display: flex;
    align-items: center;
    justify-content: space-between;
    padding: var(--space-3) var(--space-3) var(--space-2) var(--space-4);
    font-size: var(--text-large);
    font-weight: 600;
    overflow-wrap: anywhere;
  }
  .body {
    display: flex;
    flex-direction: column;
    gap: var(--space-3);
    padding: var(--space-1) var(--space-4) var(--space-4);
    overflow-y: auto;
    line-height: 1.45;
  }
  .body :global(p) {
    margin: 0;
    overflow-wrap: anywhere;
  }
  footer {
    display: flex;
    gap: var(--space-2);
    align-items: center;
    justify-content: flex-end;
    padding: var(--space-3) var(--space-4);
    border-top: 1px solid var(--line);
    --control-height: 28px;
  }
</style>
