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
  /** The status column moves next to the result, where a narrow screen still shows it. */
  const targets = $derived(
    tables.targets.map((row) => [...row.slice(0, 2), ...row.slice(-1), ...row.slice(2, -1)]),
  );
  const times = $derived(timeline.map(({ seconds }) => startedAt + seconds * 1000));

  const findMetric = (wanted: string): Metric | undefined =>
    metrics.find(({ name }) => name === wanted);
  const sumOverTime = (key: 'turns' | 'failures'): number =>
    timeline.reduce((sum, interval) => sum + interval[key], 0);
  const buildLine = (
    name: string,
    key: keyof TimelineInterval,
    overall: number | undefined,
  ): ChartLine => ({
    name,
    overall,
    values: timeline.map((interval) => interval[key]),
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
        buildLine('P50', 'firstByteP50', findMetric('ttfb/all')?.p50),
        buildLine('P95', 'firstByteP95', findMetric('ttfb/all')?.p95),
      ]}
    />
    <LineChart
      title="Whole turn"
      format={formatDuration}
      {times}
      lines={[
        buildLine('P50', 'turnP50', findMetric('turn/all')?.p50),
        buildLine('P95', 'turnP95', findMetric('turn/all')?.p95),
      ]}
    />
    <LineChart
      title="Users"
      format={formatNumber}
      {times}
      lines={[buildLine('At most', 'users', timeline.at(-1)?.users)]}
    />
    <LineChart
      title="Turns"
      format={formatNumber}
      {times}
      lines={[
        buildLine('Ended', 'turns', sumOverTime('turns')),
        buildLine('Failed', 'failures', sumOverTime('failures')),
      ]}
    />
  </div>
</Section>
<Section title="Metrics"><TextTable label="Metrics" rows={tables.metrics} /></Section>
