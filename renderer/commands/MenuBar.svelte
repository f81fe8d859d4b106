<!-- In a browser, which has no native menu. -->
<script lang="ts">
  import { Menubar } from 'bits-ui';
  import MenuItems from './MenuItems.svelte';
  import { menuItemsOf, menuNames } from './menus.ts';

  let opener: Element | null = null;

  /** The focus goes back to where the work is, so that the arrow keys do not stay in the menu bar. */
  function restoreFocus(event: Event): void {
    event.preventDefault();
    const isInMenu =
      document.querySelector('[role=menu], [role=dialog]') || document.activeElement?.matches('input');
    if (isInMenu) return;
    if (document.activeElement instanceof HTMLElement) document.activeElement.blur();
    if (opener instanceof HTMLElement) opener.focus({ preventScroll: true });
  }
</script>

<nav
  aria-label="Menus"
  onfocusin={({ relatedTarget }) => {
    if (!(relatedTarget as Element | null)?.closest('[role=menu], [role=menubar]'))
      opener = relatedTarget as Element | null;
  }}
>
  <Menubar.Root class="bar">
    {#each menuNames() as name (name)}
      <Menubar.Menu>
        <Menubar.Trigger class="menu-item">{name}</Menubar.Trigger>
        <Menubar.Portal>
          <Menubar.Content
            class="menu"
            align="start"
            sideOffset={2}
            collisionPadding={8}
            preventScroll={false}
            onCloseAutoFocus={restoreFocus}
          >
            <MenuItems entries={menuItemsOf(name)} />
          </Menubar.Content>
        </Menubar.Portal>
      </Menubar.Menu>
    {/each}
  </Menubar.Root>
</nav>

<style>
  nav :global(.bar) {
    display: flex;
  }
  nav :global(.menu-item:hover) {
    background: var(--surface-3);
  }
</style>
