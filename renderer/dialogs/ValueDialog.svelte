<script lang="ts">
  import { untrack } from 'svelte';
  import Button from '../controls/Button.svelte';
  import Dialog from '../controls/Dialog.svelte';
  import ValueInput from '../controls/ValueInput.svelte';
  import type { ValueQuestion } from './dialogs.svelte.ts';
  import Field from './Field.svelte';
  import PreviewButton from './PreviewButton.svelte';
  import { Trial } from './trial.svelte.ts';
  import TrialMessages from './TrialMessages.svelte';

  interface Props {
    question: ValueQuestion;
    answer: (value: number) => void;
    close: () => void;
  }
  const { question, answer, close }: Props = $props();

  const { title, label, hint, notation, action } = $derived(question);
  let value = $derived(question.value);

  const workOf = untrack(() => question.workOf);
  const trial = workOf && new Trial({ work: () => workOf(value) });

  function submit(): void {
    answer(value);
    close();
  }
</script>

<Dialog {title} width={380} showsWork={trial !== undefined} onclose={close} onsubmit={submit}>
  <Field {label} {hint}>
    <ValueInput {label} {notation} text={notation.format(value)} onvalue={(typed) => (value = typed)} />
  </Field>
  {#if trial}<TrialMessages {trial} />{/if}
  {#snippet footer()}
    {#if trial}<PreviewButton {trial} />{/if}
    <Button onclick={close}>Cancel</Button>
    <Button type="submit" variant="primary">{action}</Button>
  {/snippet}
</Dialog>
