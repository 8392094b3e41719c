<script lang="ts">
  import type { TurnSummary } from '../../telemetry/summary';
  import LineChart from '../kit/LineChart.svelte';
  import type { Measure } from './measures';

  interface Props {
    measure: Measure;
    turns: readonly TurnSummary[];
    stretches: { at: number; turns: TurnSummary[] }[];
  }

  const { measure, turns, stretches }: Props = $props();
  const lines = $derived(
    measure.lines.map(({ name, of }) => ({
      name,
      whole: of(turns),
      values: stretches.map(({ turns }) => of(turns)),
    })),
  );
</script>

<LineChart
  title={measure.title}
  format={measure.format}
  times={stretches.map(({ at }) => at)}
  {lines}
/>
