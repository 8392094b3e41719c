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

  interface Side {
    key: string;
    words: string;
    run: EvalRun;
    column: number;
  }

  const sidesOf = (of: EvalRun): Side[] =>
    of.columns.map(({ name }, column) => ({
      key: `${of.id} ${column}`,
      run: of,
      column,
      words: `${name}, ${of.id === run.id ? 'in this run' : formatDateTime(of.startedAt)}`,
    }));

  let afterKey = $state<string>();
  let beforeKey = $state<string>();
  const own = $derived(sidesOf(run));
  const after = $derived(own.find(({ key }) => key === afterKey) ?? own.at(-1));
  const kin = $derived(
    evals.runs.filter(
      ({ id, cases }) => id !== run.id && cases.some((name) => run.cases.includes(name)),
    ),
  );
  const others = $derived(
    [...own, ...kin.flatMap(sidesOf)].filter(({ key }) => key !== after?.key),
  );
  const before = $derived(others.find(({ key }) => key === beforeKey) ?? others[0]);
  const earlier = $derived(before?.run.id);
  const optionsOf = (sides: Side[]): Record<string, string> =>
    Object.fromEntries(sides.map(({ key, words }) => [key, words]));

  const casesOf = ({ run, column }: Side): Map<string, EvalTrial[]> =>
    groupByCase(run, evals.trials.get(run.id) ?? [], column);

  $effect(() => void (earlier && evals.loadTrials(earlier)));
</script>

<Section title="Better and worse">
  {#if before && after}
    {@const comparison = compareColumns(casesOf(before), casesOf(after))}
    <div class="pair">
      <Choice
        label="Before"
        options={optionsOf(others)}
        bind:value={() => before.key, (key) => (beforeKey = key)}
      />
      <Choice
        label="After"
        options={optionsOf(own)}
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
