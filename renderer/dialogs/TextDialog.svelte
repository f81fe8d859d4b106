<script lang="ts">
  import Button from '../controls/Button.svelte';
  import Dialog from '../controls/Dialog.svelte';
  import TextField from '../controls/TextField.svelte';
  import type { TextQuestion } from './dialogs.svelte.ts';
  import Field from './Field.svelte';

  interface Props {
    question: TextQuestion;
    answer: (text: string) => void;
    close: () => void;
  }
  const { question, answer, close }: Props = $props();

  let text = $derived(question.value ?? '');

  function submit(): void {
    answer(text.trim());
    close();
  }
</script>

<Dialog title={question.title} width={380} onclose={close} onsubmit={submit}>
  <Field label={question.label}><TextField label={question.label} bind:value={text} /></Field>
  {#snippet footer()}
    <Button onclick={close}>Cancel</Button>
    <Button type="submit" variant="primary" disabled={text.trim() === ''}>{question.action ?? 'OK'}</Button>
  {/snippet}
</Dialog>
