<!-- Stands in for the system's file dialog in a browser, which would hide the paths. It also searches and plays audio. -->
<script lang="ts">
  import ArrowUp from '@lucide/svelte/icons/arrow-up';
  import House from '@lucide/svelte/icons/house';
  import Play from '@lucide/svelte/icons/play';
  import Square from '@lucide/svelte/icons/square';
  import { onDestroy, onMount, untrack } from 'svelte';
  import { describeError } from '../../engine/errors.ts';
  import type { FolderListing, Search } from '../../main/host/api.ts';
  import type { PathRequest } from '../../main/host/desktop-bridge.ts';
  import Button from '../controls/Button.svelte';
  import Checkbox from '../controls/Checkbox.svelte';
  import Dialog from '../controls/Dialog.svelte';
  import IconButton from '../controls/IconButton.svelte';
  import TextField from '../controls/TextField.svelte';
  import { host } from '../host/host.svelte.ts';
  import { Remembered } from '../state/remembered.svelte.ts';
  import { Audition } from './audition.svelte.ts';
  import { confirmReplacing } from './dialogs.svelte.ts';
  import Field from './Field.svelte';
  import { KnownFiles } from './file-facts.svelte.ts';
  import FileList from './FileList.svelte';
  import Message from './Message.svelte';
  import { baseName, folderOf, isFontName, packageKindOf } from './paths.ts';
  import { entryAt, fullPath, listingOf, saveTarget } from './save-target.ts';

  type Entry = FolderListing['entries'][number];

  interface Props {
    question: PathRequest;
    answer: (paths: string[]) => void;
    close: () => void;
  }
  const { question, answer, close }: Props = $props();

  const SEARCH_PAUSE_MS = 200;

  const lastFolder = new Remembered<string>('chooserFolder', '');
  const { kind, defaultPath } = $derived(question);

  let listing = $state.raw<FolderListing | null>(null);
  let chosen = $state.raw<readonly Entry[]>([]);
  let address = $state('');
  const suggestedName = $derived(kind === 'save' ? baseName(defaultPath ?? '') : '');
  let name = $derived(suggestedName);
  let problem = $state('');
  let allFiles = $state(false);
  let words = $state('');
  let search = $state.raw<Search | null>(null);

  const isForAudio = $derived(kind === 'audio-files' || kind === 'audio-file');
  const known = new KnownFiles();
  const audition = new Audition();

  function isWanted(entry: Entry): boolean {
    if (kind === 'folder' || kind === 'session') return entry.kind === 'session' || kind === entry.kind;
    return (
      entry.kind === 'file' &&
      (kind === 'save' ||
        ((allFiles || isFontName(entry.name) === (kind === 'soundfont')) &&
          packageKindOf(entry.name) === (kind === 'archive' || kind === 'project' ? kind : null)))
    );
  }

  const entries = $derived(
    (search ?? listing)?.entries.filter((entry) => entry.kind !== 'file' || isWanted(entry)) ?? [],
  );
  const result = $derived.by(() => {
    if (!listing) return [];
    const paths = chosen.filter(isWanted).map(({ path }) => path);
    return paths.length === 0 && kind === 'folder' ? [listing.path] : paths;
  });

  /** Resolves to whether the folder could be listed. */
  async function go(path: string, keepsSearch = false): Promise<boolean> {
    try {
      const request = { path, allFiles };
      listing = await host.request('listFolder', request);
      if (request.allFiles !== allFiles) return await go(path, keepsSearch);
      if (!keepsSearch) words = '';
      [address, chosen, problem] = [listing.path, [], ''];
      return true;
    } catch (error) {
      problem = describeError(error);
      return false;
    }
  }

  /** A typed address may be a folder to show, or the very thing that is wanted. */
  async function goToAddress(): Promise<void> {
    const typed = fullPath(address, listing?.path ?? '');
    const entry = await entryAt(typed);
    if (entry && isWanted(entry) && kind !== 'folder' && kind !== 'save') return finish([entry.path]);
    const endsInName = kind === 'save' && !(await listingOf(typed));
    if ((await go(endsInName ? folderOf(typed) : typed)) && endsInName) name = baseName(typed);
  }

  function open(entry: Entry): unknown {
    if (kind === 'save' && entry.kind !== 'folder') return save();
    const isAnswer = entry.kind === 'file' || (kind === 'session' && entry.kind === 'session');
    return isAnswer ? finish([entry.path]) : go(entry.path);
  }

  async function save(): Promise<void> {
    if (!listing || name.trim() === '') return;
    try {
      const isNameTyped = name !== suggestedName;
      const path = await saveTarget({ shownFolder: listing.path, address, name, isNameTyped });
      const taken = await entryAt(path);
      if (!taken || taken.kind === 'folder' || (await confirmReplacing(taken.kind, taken.name)))
        finish([path]);
    } catch (error) {
      problem = describeError(error);
    }
  }

  /** What has been typed counts, whether or not Enter has followed. */
  async function submit(): Promise<void> {
    if (kind === 'save') return save();
    if (chosen.length > 0 || address === listing?.path) return finish(result);
    await goToAddress();
    if (kind === 'folder' && problem === '') finish(result);
  }

  function finish(paths: string[]): void {
    if (paths.length === 0) return;
    lastFolder.value = kind === 'folder' ? paths[0] : folderOf(paths[0]);
    answer(paths);
    close();
  }

  function choose(picked: Entry[]): void {
    chosen = picked;
    if (picked[0] && picked[0].kind !== 'folder') name = picked[0].name;
    // While one file plays, going on to the next plays that.
    const next = audition.path !== null && picked.length === 1 && result[0];
    if (!next) audition.stop();
    else if (next !== audition.path) void audition.play(next);
  }

  function toggleAudition(): void {
    if (audition.path !== null) audition.stop();
    else if (result.length > 0) void audition.play(result[0]);
  }

  $effect(() => {
    const request = { path: listing?.path ?? '', words: words.trim(), allFiles };
    if (request.words === '' || !listing) return void (search = null);
    let isLatest = true;
    const timer = setTimeout(async () => {
      const found = await host
        .request('searchFolder', request)
        .catch(() => ({ entries: [], isComplete: true }));
      if (isLatest) [search, chosen] = [found, []];
    }, SEARCH_PAUSE_MS);
    return () => {
      isLatest = false;
      clearTimeout(timer);
    };
  });

  $effect(() => {
    const paths = isForAudio ? entries.filter(isWanted).map(({ path }) => path) : [];
    untrack(() => void known.learn(paths));
  });

  onDestroy(() => {
    audition.stop();
    void known.learn([]);
  });

  onMount(async () => {
    const suggested = kind === 'folder' ? defaultPath : folderOf(defaultPath ?? '');
    for (const folder of [suggested, lastFolder.value, host.facts.homeFolder])
      if (folder && (await go(folder))) return;
  });
</script>

<Dialog title={question.title} width={680} onclose={close} onsubmit={submit}>
  <div class="address">
    <IconButton
      icon={ArrowUp}
      label="Parent folder"
      disabled={!listing?.parent}
      onclick={() => go(listing?.parent ?? '')}
    />
    <IconButton icon={House} label="Home folder" onclick={() => go(host.facts.homeFolder)} />
    <TextField
      label="Path"
      data-autofocus={kind !== 'save' || undefined}
      bind:value={address}
      onkeydown={(event) => {
        if (event.key !== 'Enter') return;
        event.preventDefault();
        void goToAddress();
      }}
    />
    {#if kind !== 'save'}
      <div class="search">
        <TextField label="Search" placeholder="Search" maxlength={200} bind:value={words} />
      </div>
    {/if}
  </div>
  <FileList
    {entries}
    {chosen}
    isMultiple={kind === 'audio-files'}
    onchoose={choose}
    describe={isForAudio ? ({ path }) => known.describe(path) : undefined}
    onaudition={isForAudio ? toggleAudition : undefined}
    onopen={open}
    onaccept={submit}
    onleave={() => listing?.parent && go(listing.parent)}
  />
  {#if search && !search.isComplete}<p class="muted">
      There may be more. Add a word, or search in a smaller folder.
    </p>{/if}
  {#if problem || audition.problem}<Message tone="danger" text={problem || audition.problem} />{/if}
  {#if kind === 'save'}<Field label="Name">
      <TextField label="Name" data-autofocus bind:value={name} />
    </Field>{/if}
  {#snippet footer()}
    {#if isForAudio}
      <Button
        tip="Space. It plays on the system's output."
        disabled={audition.path === null && result.length === 0}
        onclick={toggleAudition}
      >
        {#if audition.path === null}<Play size={14} />Listen{:else}<Square
            size={14}
            fill="currentColor"
          />Stop{/if}
      </Button>
      <Checkbox
        label="Show all files"
        checked={allFiles}
        onchange={(checked) => {
          allFiles = checked;
          if (listing) void go(listing.path, true);
        }}
      />
      <span class="hint muted">{kind === 'audio-files' ? 'Shift or Ctrl chooses several.' : ''}</span>
    {/if}
    <Button onclick={close}>Cancel</Button>
    <Button
      type="submit"
      variant="primary"
      disabled={kind === 'save' ? name.trim() === '' : result.length === 0 && address === listing?.path}
    >
      {kind === 'save'
        ? 'Save'
        : kind === 'folder'
          ? 'Choose'
          : result.length > 1
            ? `Open ${result.length} files`
            : 'Open'}
    </Button>
  {/snippet}
</Dialog>

<style>
  .address {
    display: flex;
    gap: var(--space-1);
  }
  .search {
    display: flex;
    flex: 0 0 170px;
  }
  .hint {
    flex: 1;
    text-align: center;
  }
</style>
