<script lang="ts">
  import { MediaQuery } from 'svelte/reactivity';
  import ContextMenu from './commands/ContextMenu.svelte';
  import { isTextField, runMenuCommand } from './commands/keyboard.ts';
  import MenuBar from './commands/MenuBar.svelte';
  import { nativeMenus } from './commands/menus.ts';
  import Palette from './commands/Palette.svelte';
  import ShortcutEditor from './commands/ShortcutEditor.svelte';
  import { attempt } from './commands/table.ts';
  import DialogHost from './dialogs/DialogHost.svelte';
  import { desktop } from './host/connection.ts';
  import { host } from './host/host.svelte.ts';
  import Banners from './shell/Banners.svelte';
  import { carriesFiles, receiveDrop } from './shell/files.ts';
  import Notices from './shell/Notices.svelte';
  import StartScreen from './shell/StartScreen.svelte';
  import StatusBar from './shell/StatusBar.svelte';
  import Workspace from './shell/Workspace.svelte';
  import { overlay } from './state/overlay.svelte.ts';
  import { playhead } from './state/playhead.svelte.ts';
  import TransportBar from './transport/TransportBar.svelte';

  const MENU_DELAY_MS = 100;

  const prefersLight = new MediaQuery('(prefers-color-scheme: light)');
  const theme = $derived(
    host.state.settings.theme === 'system'
      ? prefersLight.current
        ? 'light'
        : 'dark'
      : host.state.settings.theme,
  );
  const summary = $derived(host.state.document);
  const folder = $derived(summary?.folder);
  const title = $derived(summary ? `${summary.name} – Wavedesk` : 'Wavedesk');
  const closeOverlay = (): void => void (overlay.open = null);

  playhead.follow();

  $effect.pre(() => {
    document.documentElement.dataset.theme = theme;
  });

  let activeElement = $state<Element | null>(null);
  const isTyping = $derived(isTextField(activeElement));
  // As text, so that the native menu is only rebuilt when something in it has changed.
  const menus = $derived(desktop && JSON.stringify(nativeMenus(isTyping)));
  $effect(() => {
    const latest = menus;
    const timer = setTimeout(() => latest && desktop?.setMenu(JSON.parse(latest)), MENU_DELAY_MS);
    return () => clearTimeout(timer);
  });
  desktop?.onMenuCommand(runMenuCommand);

  function ondrop(event: DragEvent): void {
    if (!carriesFiles(event) || event.defaultPrevented) return;
    event.preventDefault();
    void attempt(() => receiveDrop(event));
  }
</script>

<svelte:head><title>{title}</title></svelte:head>
<svelte:document bind:activeElement />
<svelte:window ondragover={(event) => carriesFiles(event) && event.preventDefault()} {ondrop} />

<div class="app">
  <header>
    {#if !desktop}
      <div class="menus">
        <MenuBar />
        {#if summary}<span class="truncate muted">{summary.name}</span>{/if}
      </div>
    {/if}
    {#if host.session}<TransportBar session={host.session} />{/if}
    <Banners />
  </header>
  <main>
    {#if host.session}
      <h1 class="visually-hidden">{title}</h1>
      {#key folder}<Workspace session={host.session} />{/key}
    {:else}
      <StartScreen />
    {/if}
    <Notices />
  </main>
  <StatusBar />
</div>
<ContextMenu />
<DialogHost />
{#if overlay.open === 'palette'}<Palette close={closeOverlay} />{/if}
{#if overlay.open === 'shortcuts'}<ShortcutEditor close={closeOverlay} />{/if}

<style>
  .app {
    display: grid;
    grid-template: auto minmax(0, 1fr) auto / minmax(0, 1fr);
    height: 100%;
  }
  .menus {
    display: flex;
    gap: var(--space-4);
    align-items: center;
    justify-content: space-between;
    padding: 1px var(--space-3) 1px var(--space-1);
    border-bottom: 1px solid var(--line);
  }
  main {
    position: relative;
  }
</style>
