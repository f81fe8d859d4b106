<script lang="ts">
  import Button from '../controls/Button.svelte';
  import Dialog from '../controls/Dialog.svelte';
  import ValueInput from '../controls/ValueInput.svelte';
  import type { ValueQuestion } from './dialogs.svelte.ts';
  import Field from './Field.svelte';

  interface Props {
    question: ValueQuestion;
    answer: (value: number) => void;
    close: () => void;
  }
  const { question, answer, close }: Props = $props();

  const { title, label, hint, notation, action } = $derived(question);
  let value = $derived(question.value);

  function submit(): void {
    answer(value);
    close();
  }
</script>

<Dialog {title} width={380} onclose={close} onsubmit={submit}>
  <Field {label} {hint}>
    <ValueInput {label} {notation} text={notation.format(value)} onvalue={(typed) => (value = typed)} />
  </Field>
  {#snippet footer()}
    <Button onclick={close}>Cancel</Button>
    <Button type="submit" variant="primary">{action}</Button>
  {/snippet}
</Dialog>
