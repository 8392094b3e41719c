<script lang="ts">
  import { Play, Square } from 'lucide';
  import { buildStatisticsRows, listCaveats } from '../../evals/report-text';
  import { listRemainingSlots, listSlots, type EvalRun } from '../../evals/run';
  import { groupByCase, summarizeTrials } from '../../evals/statistics';
  import { countOf } from '../../formats/plural';
  import { download } from '../browser/download';
  import Button from '../kit/Button.svelte';
  import { formatDateTime } from '../kit/format';
  import Section from '../kit/Section.svelte';
  import TextTable from '../kit/TextTable.svelte';
  import Warnings from '../kit/Warnings.svelte';
  import type { Evals } from '../state/evals/evals.svelte';
  import { toResultsFile } from '../state/evals/export';
  import CaseGrid from './CaseGrid.svelte';
  import Changes from './Changes.svelte';
  import Heading from './Heading.svelte';
  import Rates from './Rates.svelte';

  const { evals, run }: { evals: Evals; run: EvalRun } = $props();
  const id = $derived(run.id);
  const trials = $derived(evals.trials.get(id) ?? []);
  const names = $derived(run.columns.map(({ name }) => name));
  const columns = $derived(names.map((_name, index) => groupByCase(run, trials, index)));
  const tallies = $derived(columns.map((column) => summarizeTrials([...column.values()].flat())));
  const total = $derived(listSlots(run).length);
  const isRunning = $derived(evals.isRunning(id));
  const title = $derived(`Run of ${run.dataset}`);

  $effect(() => void evals.loadTrials(id));
</script>

<Section>
  <Heading
    {title}
    detail="{formatDateTime(run.startedAt)} · {trials.length} of {countOf(total, 'trial')}"
    onexport={async () => download(...toResultsFile(await evals.archive.results(run)))}
    ondelete={() => evals.remove(id, `the run of ${run.dataset}`)}
  >
    {#if isRunning}
      <Button icon={Square} onclick={() => evals.cancel(id)}>Cancel</Button>
    {:else if evals.trials.has(id) && listRemainingSlots(run, trials).length > 0}
      {#await evals.archive.snapshots.get(id) then snapshot}
        {#if snapshot}
          <Button variant="primary" icon={Play} onclick={() => evals.resume(run)}>
            {trials.length < total ? 'Resume' : 'Retry the errors'}
          </Button>
        {/if}
      {/await}
    {/if}
  </Heading>
  {#if isRunning}<progress aria-label="Trials done" max={total} value={trials.length}
    ></progress>{/if}
  <Warnings warnings={listCaveats(run, summarizeTrials(trials))} />
</Section>
<Section title="Pass rate, with its 95% interval">
  <Rates {names} {tallies} />
  <TextTable label="Figures" rows={[['Figure', ...names], ...buildStatisticsRows(tallies)]} />
</Section>
<CaseGrid {evals} {run} {columns} />
<Changes {evals} {run} />
