<script lang="ts">
  import { untrack } from 'svelte';
  import type { Message } from '../../agent/message';
  import { writeDataset } from '../../evals/dataset';
  import { caseFrom, type Checks } from '../../evals/from-turn';
  import { useApp } from '../app';
  import Button from '../kit/Button.svelte';
  import Choice from '../kit/Choice.svelte';
  import Dialog from '../kit/Dialog.svelte';
  import LongText from '../kit/LongText.svelte';
  import Notice from '../kit/Notice.svelte';
  import TextField from '../kit/TextField.svelte';
  import { whyNotSaved } from '../shell/notices.svelte';
  import type { Evals } from './evals.svelte';

  /** `branch` ends with the turn. */
  const { evals, branch, onclose }: { evals: Evals; branch: Message[]; onclose: () => void } =
    $props();
  const { notices, router } = useApp();
  const checks = $state<Checks>({ tools: true, arguments: false, contains: '', rubric: '' });
  let target = $state(untrack(() => evals.datasets.at(-1)?.id) ?? '');
  let refusal = $state<string>();
  const added = $derived(caseFrom(branch, checks));
  const datasets = $derived({
    ...Object.fromEntries(evals.datasets.map(({ id, name }) => [id, name])),
    '': 'A new dataset',
  });

  async function add(): Promise<void> {
    try {
      const { id, name } = await evals.addCase(target, added);
      notices.show({
        text: `Added to ${name}.`,
        action: { label: 'Open', run: () => router.go({ screen: 'evals', id }) },
      });
      onclose();
    } catch (error) {
      refusal = whyNotSaved(error);
    }
  }
</script>

<Dialog title="Add to eval" {onclose}>
  <Choice label="Dataset" options={datasets} bind:value={target} />
  <div>
    <label class="line">
      <input type="checkbox" bind:checked={checks.tools} />It must call the same tools
    </label>
    <label class="line">
      <input type="checkbox" bind:checked={checks.arguments} />With the same arguments
    </label>
  </div>
  <TextField label="The answer must contain" placeholder="Optional" bind:value={checks.contains} />
  <TextField
    label="A model must judge that"
    placeholder="Optional, such as: it is polite"
    bind:value={checks.rubric}
  />
  <div class="muted"><LongText mono text={writeDataset(undefined, [added])} /></div>
  {#if refusal}<Notice tone="bad" alert><p>{refusal}</p></Notice>{/if}
  {#snippet actions()}
    <Button onclick={onclose}>Cancel</Button>
    <Button look="primary" onclick={add}>Add the case</Button>
  {/snippet}
</Dialog>
