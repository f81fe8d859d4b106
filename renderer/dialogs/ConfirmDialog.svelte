<script lang="ts">
  import Button from '../controls/Button.svelte';
  import Dialog from '../controls/Dialog.svelte';
  import type { Confirmation } from './dialogs.svelte.ts';

  interface Props {
    question: Confirmation;
    answer: (isAgreed: boolean) => void;
    close: () => void;
  }
  const { question, answer, close }: Props = $props();

  function agree(): void {
    answer(true);
    close();
  }
</script>

<Dialog title={question.title} width={420} onclose={close} onsubmit={agree}>
  <p style:white-space="pre-line">{question.text}</p>
  {#if question.steps}
    <ol>
      {#each question.steps as step (step)}<li>{step}</li>{/each}
    </ol>
  {/if}
  {#snippet footer()}
    <Button data-autofocus onclick={close}>Cancel</Button>
    <Button type="submit" variant="primary">{question.action}</Button>
  {/snippet}
</Dialog>

<style>
  ol {
    padding-left: var(--space-6);
    list-style: decimal;
  }
</style>
