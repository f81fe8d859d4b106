<script lang="ts">
  import { MAX_NAME_CHARACTERS } from '../../engine/session/schema.ts';
  import Button from '../controls/Button.svelte';
  import Dialog from '../controls/Dialog.svelte';
  import TextField from '../controls/TextField.svelte';
  import type { TextQuestion } from './dialogs.svelte.ts';
  import Field from './Field.svelte';
  import Message from './Message.svelte';

  interface Props {
    question: TextQuestion;
    answer: (text: string) => void;
    close: () => void;
  }
  const { question, answer, close }: Props = $props();

  let text = $derived(question.value ?? '');
  const objection = $derived.by(() => {
    const { length } = text.trim();
    if (length > MAX_NAME_CHARACTERS)
      return `A name can have up to ${MAX_NAME_CHARACTERS} characters. This has ${length}.`;
    return question.objectionTo?.(text.trim());
  });

  function submit(): void {
    answer(text.trim());
    close();
  }
</script>

<Dialog title={question.title} width={380} onclose={close} onsubmit={submit}>
  <Field label={question.label}><TextField label={question.label} bind:value={text} /></Field>
  {#if objection}<Message tone="danger" text={objection} />{/if}
  {#snippet footer()}
    <Button onclick={close}>Cancel</Button>
    <Button type="submit" variant="primary" disabled={text.trim() === '' || objection !== undefined}>
      {question.action ?? 'OK'}
    </Button>
  {/snippet}
</Dialog>
