<script lang="ts">
  import { Play } from 'lucide';
  import { untrack } from 'svelte';
  import type { DatasetRunOptions, StoredDataset } from '../../evals/archive';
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
  import type { Evals } from '../state/evals/evals.svelte';
  import { toDatasetFile } from '../state/evals/export';
  import Heading from './Heading.svelte';
  import RunForm from './RunForm.svelte';

  const { evals, dataset }: { evals: Evals; dataset: StoredDataset } = $props();
  const { connection } = useApp();
  const text = $derived(dataset.text);
  let parsed = $state.raw(readDataset(untrack(() => text)));
  let startError = $state<string>();
  const { cases, reportEvaluators } = $derived(
    parsed.ok ? parsed.value : { cases: [], reportEvaluators: [] },
  );
  const runOptions = $derived(
    dataset.wishes ?? {
      models: [connection.findModel(undefined)?.name ?? []].flat(),
      variants: [{}],
    },
  );
  const trialCount = $derived(
    cases.length *
      Math.max(1, runOptions.models.length) *
      runOptions.variants.length *
      (runOptions.repeats ?? 1),
  );

  // Parses the text when typing pauses, and takes over the name that the text gives the dataset.
  $effect(() => {
    const typed = text;
    return afterTyping(
      () => Promise.resolve(readDataset(typed)),
      (result) => {
        parsed = result;
        const name = result.ok && result.value.name;
        if (name && name !== dataset.name) void evals.save({ ...dataset, name });
      },
    );
  });

  function start(wanted: DatasetRunOptions): void {
    startError = undefined;
    evals.start(dataset, wanted).catch((error: unknown) => (startError = errorMessage(error)));
  }

  function tryDemo(): void {
    const withDemo = { ...runOptions, models: [DEMO.name] };
    void evals.save({ ...dataset, wishes: withDemo });
    start(withDemo);
  }
</script>

{#snippet demo()}<Button onclick={tryDemo}>Try the demo</Button>{/snippet}

<Section>
  <Heading
    title={dataset.name}
    detail={parsed.ok
      ? `${countOf(cases.length, 'case')}, ${countOf(trialCount, 'trial')}${dataset.tools ? `, with ${countOf(dataset.tools.length, 'tool')} of its own` : ''}`
      : 'Not valid yet'}
    onexport={() => download(...toDatasetFile(dataset))}
    ondelete={() => evals.remove(dataset.id, dataset.name)}
  >
    <Button variant="primary" icon={Play} onclick={() => start(runOptions)}>Run</Button>
  </Heading>
  {#if startError}
    {@const offersDemo = connection.models.length === 0 && !runOptions.models.includes(DEMO.name)}
    <Notice tone="bad" alert actions={offersDemo ? demo : undefined}>
      <p>The run cannot start. {startError}</p>
    </Notice>
  {/if}
  <Warnings
    warnings={reportEvaluators.map(
      (name) =>
        `Paddock does not have the report evaluator ${name}. The evaluator stays in the file, but is not run.`,
    )}
  />
</Section>
<EditorColumns>
  <CodeEditor
    label="The dataset"
    language="yaml"
    {text}
    mark={parsed.ok ? undefined : parsed}
    onchange={(text) => evals.save({ ...dataset, text })}
  />
  {#snippet aside()}
    <RunForm
      options={runOptions}
      {cases}
      onchange={(changes) => evals.save({ ...dataset, wishes: { ...runOptions, ...changes } })}
    />
  {/snippet}
</EditorColumns>
