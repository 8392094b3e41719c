<script lang="ts">
  import type { LoadReport, Metric, TimelineInterval } from '../../evals/load/report';
  import { buildLoadTables, listLoadCaveats } from '../../evals/load/tables';
  import { SIMULATED_RESULTS_CAVEAT } from '../../evals/report-text';
  import { countOf } from '../../formats/plural';
  import { download } from '../browser/download';
  import { formatDateTime, formatDuration, formatNumber } from '../kit/format';
  import LineChart, { type ChartLine } from '../kit/LineChart.svelte';
  import Section from '../kit/Section.svelte';
  import TextTable from '../kit/TextTable.svelte';
  import Warnings from '../kit/Warnings.svelte';
  import type { Evals } from '../state/evals/evals.svelte';
  import { toLoadReportFile } from '../state/evals/export';
  import Heading from './Heading.svelte';

  const { evals, report }: { evals: Evals; report: LoadReport } = $props();
  const { id, plan, model, server, startedAt, metrics, timeline } = $derived(report);
  const tables = $derived(buildLoadTables(metrics));
  /** The standing comes beside the result, where a narrow screen still shows it. */
  const targets = $derived(
    tables.targets.map((row) => [...row.slice(0, 2), ...row.slice(-1), ...row.slice(2, -1)]),
  );
  const times = $derived(timeline.map(({ seconds }) => startedAt + seconds * 1000));

  const metric = (wanted: string): Metric | undefined =>
    metrics.find(({ name }) => name === wanted);
  const total = (key: 'turns' | 'failures'): number =>
    timeline.reduce((sum, stretch) => sum + stretch[key], 0);
  const line = (
    name: string,
    key: keyof TimelineInterval,
    whole: number | undefined,
  ): ChartLine => ({
    name,
    whole,
    values: timeline.map((stretch) => stretch[key]),
  });
</script>

<Section>
  <Heading
    title="{countOf(plan.users, 'user')} on {model}"
    detail="{formatDateTime(startedAt)} · {plan.seconds} s · {server}"
    onexport={() => download(...toLoadReportFile(report))}
    ondelete={() => evals.remove(id, 'the load test')}
  />
  <Warnings
    warnings={[
      ...(report.simulated ? [SIMULATED_RESULTS_CAVEAT] : []),
      ...listLoadCaveats(metrics),
    ]}
  />
</Section>
<Section title="Against the targets"><TextTable label="Targets" rows={targets} /></Section>
<Section>
  <div class="pair">
    <LineChart
      title="First byte"
      format={formatDuration}
      {times}
      lines={[
        line('P50', 'firstByteP50', metric('ttfb/all')?.p50),
        line('P95', 'firstByteP95', metric('ttfb/all')?.p95),
      ]}
    />
    <LineChart
      title="Whole turn"
      format={formatDuration}
      {times}
      lines={[
        line('P50', 'turnP50', metric('turn/all')?.p50),
        line('P95', 'turnP95', metric('turn/all')?.p95),
      ]}
    />
    <LineChart
      title="Users"
      format={formatNumber}
      {times}
      lines={[line('At most', 'users', timeline.at(-1)?.users)]}
    />
    <LineChart
      title="Turns"
      format={formatNumber}
      {times}
      lines={[
        line('Ended', 'turns', total('turns')),
        line('Failed', 'failures', total('failures')),
      ]}
    />
  </div>
</Section>
<Section title="Metrics"><TextTable label="Metrics" rows={tables.metrics} /></Section>
