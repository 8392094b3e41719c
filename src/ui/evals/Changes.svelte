<script lang="ts">
  import { describeComparison, formatPercent } from '../../evals/report-text';
  import type { EvalRun, EvalTrial } from '../../evals/run';
  import { compareColumns, groupByCase } from '../../evals/statistics';
  import Choice from '../kit/Choice.svelte';
  import { formatDateTime } from '../kit/format';
  import Section from '../kit/Section.svelte';
  import Table from '../kit/Table.svelte';
  import type { Evals } from '../state/evals/evals.svelte';

  const { evals, run }: { evals: Evals; run: EvalRun } = $props();

  /** One column of a run, as a side of the comparison. */
  interface Side {
    key: string;
    label: string;
    run: EvalRun;
    column: number;
  }

  const listSides = (source: EvalRun): Side[] =>
    source.columns.map(({ name }, column) => ({
      key: `${source.id} ${column}`,
      run: source,
      column,
      label: `${name}, ${source.id === run.id ? 'in this run' : formatDateTime(source.startedAt)}`,
    }));

  let afterKey = $state<string>();
  let beforeKey = $state<string>();
  const ownSides = $derived(listSides(run));
  const after = $derived(ownSides.find(({ key }) => key === afterKey) ?? ownSides.at(-1));
  const relatedRuns = $derived(
    evals.runs.filter(
      ({ id, cases }) => id !== run.id && cases.some((name) => run.cases.includes(name)),
    ),
  );
  const otherSides = $derived(
    [...ownSides, ...relatedRuns.flatMap(listSides)].filter(({ key }) => key !== after?.key),
  );
  const before = $derived(otherSides.find(({ key }) => key === beforeKey) ?? otherSides[0]);
  const beforeRunId = $derived(before?.run.id);
  const toSideOptions = (sides: Side[]): Record<string, string> =>
    Object.fromEntries(sides.map(({ key, label }) => [key, label]));

  const groupTrials = ({ run, column }: Side): Map<string, EvalTrial[]> =>
    groupByCase(run, evals.trials.get(run.id) ?? [], column);

  $effect(() => void (beforeRunId && evals.loadTrials(beforeRunId)));
</script>

<Section title="Better and worse">
  {#if before && after}
    {@const comparison = compareColumns(groupTrials(before), groupTrials(after))}
    <div class="pair">
      <Choice
        label="Before"
        options={toSideOptions(otherSides)}
        bind:value={() => before.key, (key) => (beforeKey = key)}
      />
      <Choice
        label="After"
        options={toSideOptions(ownSides)}
        bind:value={() => after.key, (key) => (afterKey = key)}
      />
    </div>
    <Table
      label="Changes"
      columns={['Case', 'Before', 'After', 'Change']}
      rows={[...comparison.worse, ...comparison.better]}
      empty="No case changed."
    >
      {#snippet cells({ name, before, after })}
        <td title={name}>{name}</td>
        <td>{formatPercent(before)}</td>
        <td>{formatPercent(after)}</td>
        <td class={after > before ? 'good' : 'bad'}>{after > before ? 'better' : 'worse'}</td>
      {/snippet}
    </Table>
    <p>{describeComparison(comparison)}</p>
  {:else}
    <p class="muted">
      Run these cases again, or with a second model or variant, to see what changes.
    </p>
  {/if}
</Section>
