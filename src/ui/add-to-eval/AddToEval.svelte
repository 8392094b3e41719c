<script lang="ts">
  import { untrack } from 'svelte';
  import type { Message } from '../../agent';
  import { listCaseWarnings } from '../../evals/case-warnings';
  import { writeDataset } from '../../evals/dataset';
  import { buildCaseFromTurn, type CaseChecks } from '../../evals/from-turn';
  import Button from '../kit/Button.svelte';
  import Choice from '../kit/Choice.svelte';
  import Dialog from '../kit/Dialog.svelte';
  import LongText from '../kit/LongText.svelte';
  import Notice from '../kit/Notice.svelte';
  import TextField from '../kit/TextField.svelte';
  import Warnings from '../kit/Warnings.svelte';
  import { useApp } from '../state/app';
  import type { Session } from '../state/chat/session.svelte';
  import type { Evals } from '../state/evals/evals.svelte';
  import { describeSaveError } from '../state/notices/notices.svelte';

  interface Props {
    evals: Evals;
    session: Session;
    /** The branch up to the end of the turn that becomes a case. */
    branch: Message[];
    onclose: () => void;
  }

  const { evals, session, branch, onclose }: Props = $props();
  const { notices, router } = useApp();
  const checks = $state<CaseChecks>({ tools: true, arguments: false, contains: '', rubric: '' });
  let target = $state(untrack(() => evals.datasets.at(-1)?.id) ?? '');
  let addError = $state<string>();
  const newCase = $derived(buildCaseFromTurn(branch, checks));
  const datasets = $derived({
    ...Object.fromEntries(evals.datasets.map(({ id, name }) => [id, name])),
    '': 'A new dataset',
  });

  const { scenario, agent } = $derived(session.chat.settings);
  const variant = $derived(scenario ? { scenario } : { agent });
  const dataset = $derived(evals.datasets.find(({ id }) => id === target));
  const warnings = $derived(listCaseWarnings(branch, variant, dataset));

  async function add(): Promise<void> {
    try {
      const models = session.model ? [session.model.name] : [];
      const { id, name } = await evals.addCase(target, newCase, { models, variants: [variant] });
      notices.show({
        text: `Added the case to “${name}”.`,
        action: { label: 'Open', run: () => router.go({ screen: 'evals', id }) },
      });
      onclose();
    } catch (error) {
      addError = describeSaveError(error);
    }
  }
</script>

<Dialog title="Add to eval" {onclose}>
  <Choice label="Dataset" options={datasets} bind:value={target} />
  <Warnings {warnings} />
  <div>
    <label class="line">
      <input type="checkbox" bind:checked={checks.tools} />The model must call the same tools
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
  <div class="muted"><LongText mono text={writeDataset(undefined, [newCase])} /></div>
  {#if addError}<Notice tone="bad" alert><p>{addError}</p></Notice>{/if}
  {#snippet actions()}
    <Button onclick={onclose}>Cancel</Button>
    <Button variant="primary" onclick={add}>Add the case</Button>
  {/snippet}
</Dialog>
