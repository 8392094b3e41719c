<script lang="ts">
  import { Play } from 'lucide';
  import { untrack } from 'svelte';
  import { readDataset } from '../../evals/dataset';
  import { countOf } from '../../formats/plural';
  import { errorMessage } from '../../formats/result';
  import { download } from '../browser/download';
  import { afterTyping } from '../kit/after-typing';
  import Button from '../kit/Button.svelte';
  import CodeEditor from '../kit/CodeEditor.svelte';
  import Notice from '../kit/Notice.svelte';
  import Section from '../kit/Section.svelte';
  import Warnings from '../kit/Warnings.svelte';
  import EditorColumns from '../library/EditorColumns.svelte';
  import { useApp } from '../state/app';
  import { DEMO } from '../state/connection/connection.svelte';
  import type { DatasetRunOptions, StoredDataset } from '../state/evals/archive';
  import type { Evals } from '../state/evals/evals.svelte';
  import { toDatasetFile } from '../state/evals/export';
  import Heading from './Heading.svelte';
  import RunForm from './RunForm.svelte';

  const { evals, dataset }: { evals: Evals; dataset: StoredDataset } = $props();
  const { connection } = useApp();
  const text = $derived(dataset.text);
  let read = $state.raw(readDataset(untrack(() => text)));
  let refusal = $state<string>();
  const { cases, reportEvaluators } = $derived(
    read.ok ? read.value : { cases: [], reportEvaluators: [] },
  );
  const wishes = $derived(
    dataset.wishes ?? {
      models: [connection.findModel(undefined)?.name ?? []].flat(),
      variants: [{}],
    },
  );
  const trials = $derived(
    cases.length *
      Math.max(1, wishes.models.length) *
      wishes.variants.length *
      (wishes.repeats ?? 1),
  );

  $effect(() => {
    const typed = text;
    return afterTyping(
      () => Promise.resolve(readDataset(typed)),
      (result) => {
        read = result;
        const name = result.ok && result.value.name;
        if (name && name !== dataset.name) void evals.save({ ...dataset, name });
      },
    );
  });

  function start(wanted: DatasetRunOptions): void {
    refusal = undefined;
    evals.start(dataset, wanted).catch((error: unknown) => (refusal = errorMessage(error)));
  }

  function tryDemo(): void {
    const withDemo = { ...wishes, models: [DEMO.name] };
    void evals.save({ ...dataset, wishes: withDemo });
    start(withDemo);
  }
</script>

{#snippet demo()}<Button onclick={tryDemo}>Try the demo</Button>{/snippet}

<Section>
  <Heading
    title={dataset.name}
    detail={read.ok
      ? `${countOf(cases.length, 'case')}, ${countOf(trials, 'trial')}`
      : 'Not valid yet'}
    onexport={() => download(...toDatasetFile(dataset))}
    ondelete={() => evals.remove(dataset.id, dataset.name)}
  >
    <Button look="primary" icon={Play} onclick={() => start(wishes)}>Run</Button>
  </Heading>
  {#if refusal}
    {@const offersDemo = connection.models.length === 0 && !wishes.models.includes(DEMO.name)}
    <Notice tone="bad" alert actions={offersDemo ? demo : undefined}>
      <p>The run cannot start. {refusal}</p>
    </Notice>
  {/if}
  <Warnings
    warnings={reportEvaluators.map(
      (name) =>
        `Paddock does not have the report evaluator ${name}. It stays in the file, and is not run.`,
    )}
  />
</Section>
<EditorColumns>
  <CodeEditor
    label="The dataset"
    language="yaml"
    {text}
    mark={read.ok ? undefined : read}
    onchange={(text) => evals.save({ ...dataset, text })}
  />
  {#snippet aside()}
    <RunForm
      {wishes}
      {cases}
      onchange={(changes) => evals.save({ ...dataset, wishes: { ...wishes, ...changes } })}
    />
  {/snippet}
</EditorColumns>
