<script lang="ts">
  import { FolderOpen, Plus, Upload } from 'lucide';
  import { newId } from '../../agent';
  import { isEvalFileName } from '../../evals/files';
  import { SAMPLE_DATASET } from '../../evals/sample';
  import { countOf } from '../../formats/plural';
  import Button from '../kit/Button.svelte';
  import FileButton from '../kit/FileButton.svelte';
  import { formatDateTime } from '../kit/format';
  import Notice from '../kit/Notice.svelte';
  import ScreenHeader from '../kit/ScreenHeader.svelte';
  import Section from '../kit/Section.svelte';
  import Spinner from '../kit/Spinner.svelte';
  import Split from '../kit/Split.svelte';
  import { useApp } from '../state/app';
  import type { Evals } from '../state/evals/evals.svelte';
  import { toHref } from '../state/navigation/router.svelte';
  import DatasetView from './DatasetView.svelte';
  import LoadView from './LoadView.svelte';
  import RunView from './RunView.svelte';

  const { evals }: { evals: Evals } = $props();
  const { router } = useApp();
  const { datasets, runs, loads } = $derived(evals);
  const all = $derived([...datasets, ...runs, ...loads]);
  const chosen = $derived(all.find(({ id }) => id === router.route.id));
  const shown = $derived(chosen ?? all[0]);
  let errors = $state.raw<string[]>([]);

  function create(): void {
    const id = newId();
    void evals.save({ ...SAMPLE_DATASET, id });
    router.go({ screen: 'evals', id });
  }

  async function importFiles(files: File[]): Promise<void> {
    errors = await evals.import(files);
  }
</script>

{#snippet link(id: string, title: string, detail?: string)}
  <a class="item" href={toHref({ screen: 'evals', id })} aria-current={id === shown?.id}>
    <span class="grow">
      <span class="clip">{title}</span>
      {#if detail}<span class="clip small">{detail}</span>{/if}
    </span>
    {#if evals.isRunning(id)}<Spinner />{/if}
  </a>
{/snippet}

<ScreenHeader title="Evals">
  <FileButton label="Import datasets or reports" icon={Upload} multiple onchoose={importFiles} />
  <FileButton
    label="Import a folder of datasets"
    icon={FolderOpen}
    webkitdirectory
    onchoose={(files) => importFiles(files.filter(({ name }) => isEvalFileName(name)))}
  />
  <Button variant="primary" icon={Plus} onclick={create}>New dataset</Button>
</ScreenHeader>

{#if errors.length > 0}
  <Section>
    <Notice tone="bad" alert>
      {#each errors.slice(0, 10) as error, index (index)}<p>{error}</p>{/each}
      {#if errors.length > 10}<p>And {errors.length - 10} more.</p>{/if}
      {#snippet actions()}<Button onclick={() => (errors = [])}>Dismiss</Button>{/snippet}
    </Notice>
  </Section>
{/if}

{#if shown}
  <Split chosen={!!chosen} back={{ href: toHref({ screen: 'evals' }), label: 'All evals' }}>
    {#snippet list()}
      {#if datasets.length > 0}<h2 class="caption">Datasets</h2>{/if}
      {#each datasets as { id, name } (id)}{@render link(id, name)}{/each}
      {#if runs.length > 0}<h2 class="caption">Runs</h2>{/if}
      {#each runs as { id, dataset, startedAt } (id)}{@render link(
          id,
          `Run of ${dataset}`,
          formatDateTime(startedAt),
        )}{/each}
      {#if loads.length > 0}<h2 class="caption">Load tests</h2>{/if}
      {#each loads as { id, model, plan, startedAt } (id)}
        {@render link(id, `${countOf(plan.users, 'user')} on ${model}`, formatDateTime(startedAt))}
      {/each}
    {/snippet}
    {#key shown.id}
      {#if 'columns' in shown}
        <RunView {evals} run={shown} />
      {:else if 'metrics' in shown}
        <LoadView {evals} report={shown} />
      {:else}
        <DatasetView {evals} dataset={shown} />
      {/if}
    {/key}
  </Split>
{:else}
  <div class="stack empty muted">
    <p>An eval runs the same cases on several models and prompts, and shows which of them work.</p>
    <p>
      Start a dataset, press <strong>Add to eval</strong> under any turn of a chat, or import a
      file: cases in CSV, XLSX or JSON Lines, a file of Pydantic Evals, promptfoo or BFCL, or a
      report from <code>paddock eval</code> or <code>paddock load</code>.
    </p>
    <p>
      To see whether your model can finish whole jobs, start with the example tasks. They bring
      their own tools.
    </p>
    <div><Button onclick={() => evals.addTaskSuite()}>Add the example tasks</Button></div>
  </div>
{/if}

<style>
  .item + h2 {
    margin-top: 14px;
  }
</style>
