<script lang="ts">
  import { formatCounts } from '../../evals/report-text';
  import type { EvalRun, EvalTrial } from '../../evals/run';
  import { summarizeTrials } from '../../evals/statistics';
  import Section from '../kit/Section.svelte';
  import Table from '../kit/Table.svelte';
  import type { Evals } from '../state/evals/evals.svelte';
  import TrialDialog from './TrialDialog.svelte';

  const {
    evals,
    run,
    columns,
  }: { evals: Evals; run: EvalRun; columns: Map<string, EvalTrial[]>[] } = $props();
  let hidesPassed = $state(false);
  let opened = $state.raw<{ name: string; column: number }>();

  const hasPassed = (name: string): boolean =>
    columns.every((column) =>
      (column.get(name) ?? []).every(({ outcome }) => outcome === 'passed'),
    );

  /** A cell takes the colour of its worst trial. */
  const pickTone = (trials: EvalTrial[]): string | undefined =>
    ['failed', 'error', 'passed'].find((tone) => trials.some(({ outcome }) => outcome === tone));
</script>

<Section title="Cases">
  {#snippet aside()}
    <label class="line small">
      <input type="checkbox" bind:checked={hidesPassed} />Hide passed cases
    </label>
  {/snippet}
  <Table
    label="Cases"
    columns={['Case', ...run.columns.map(({ name }) => name)]}
    rows={run.cases.filter((name) => !hidesPassed || !hasPassed(name))}
    empty="No case has failed."
  >
    {#snippet cells(name)}
      <td title={name}>{name}</td>
      {#each columns as trialsByCase, column (column)}
        {@const trials = trialsByCase.get(name)}
        <td>
          {#if trials}
            <button
              type="button"
              class={pickTone(trials)}
              title="Open the transcript"
              onclick={() => (opened = { name, column })}
            >
              {run.repeats > 1 ? formatCounts(summarizeTrials(trials)) : trials[0]?.outcome}
            </button>
          {:else}
            –
          {/if}
        </td>
      {/each}
    {/snippet}
  </Table>
</Section>

{#if opened}
  <TrialDialog
    {evals}
    {run}
    trials={columns[opened.column]?.get(opened.name) ?? []}
    onclose={() => (opened = undefined)}
  />
{/if}

<style>
  button {
    min-width: 72px;
    min-height: 24px;
    border: 1px solid transparent;
    border-radius: var(--radius);
    background: var(--fill);
    cursor: pointer;

    &:hover {
      border-color: currentColor;
    }
  }

  .passed {
    color: var(--accent);
  }

  .failed {
    background: var(--bad-fill);
    color: var(--bad);
  }

  .error {
    background: var(--warn-fill);
    color: var(--warn);
  }
</style>
