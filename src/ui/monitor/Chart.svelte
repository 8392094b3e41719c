<script lang="ts">
  import type { TurnSummary } from '../../telemetry/summary';
  import LineChart from '../kit/LineChart.svelte';
  import type { Measure } from './measures';

  interface Props {
    measure: Measure;
    turns: readonly TurnSummary[];
    intervals: { at: number; turns: TurnSummary[] }[];
  }

  const { measure, turns, intervals }: Props = $props();
  const lines = $derived(
    measure.lines.map(({ name, compute }) => ({
      name,
      overall: compute(turns),
      values: intervals.map(({ turns }) => compute(turns)),
    })),
  );
</script>

<LineChart
  title={measure.title}
  format={measure.format}
  times={intervals.map(({ at }) => at)}
  {lines}
/>
