<script lang="ts">
  import { DropdownMenu as Menu } from 'bits-ui';
  import { contextMenu } from './context-menu.svelte.ts';
  import { keyboardScrollable } from './menu-items.ts';
  import MenuItems from './MenuItems.svelte';

  /** A longer menu goes beside its button, where it has the window's whole height. */
  const MOST_ENTRIES_BELOW = 12;

  function close(): void {
    const opener = contextMenu.current?.opener;
    contextMenu.current = null;
    if (opener instanceof HTMLElement) opener.focus({ preventScroll: true });
  }
</script>

{#each contextMenu.current ? [contextMenu.current] : [] as { anchor, entries } (anchor)}
  <Menu.Root open onOpenChange={close}>
    <Menu.Portal>
      <Menu.Content
        class="menu"
        aria-label="Actions"
        side={anchor.width === 0 || entries.length > MOST_ENTRIES_BELOW ? 'right' : 'bottom'}
        align="start"
        sideOffset={2}
        collisionPadding={8}
        preventScroll={false}
        customAnchor={{ getBoundingClientRect: () => anchor }}
        {@attach keyboardScrollable}
        onCloseAutoFocus={(event) => event.preventDefault()}
      >
        <MenuItems {entries} />
      </Menu.Content>
    </Menu.Portal>
  </Menu.Root>
{/each}
