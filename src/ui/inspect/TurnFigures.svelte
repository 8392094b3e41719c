<script lang="ts">
  import { countOf } from '../../formats/plural';
  import { SAMPLES, sum } from '../../telemetry/statistics';
  import type { TurnSummary } from '../../telemetry/summary';
  import { formatDuration, formatOptional } from '../kit/format';

  const { summary }: { summary: TurnSummary } = $props();
  const { ms, requests, calls } = $derived(summary);
</script>

<p class="small">
  {formatDuration(ms)} · {countOf(requests.length, 'request')} · {countOf(calls.length, 'call')} ·
  {formatOptional(sum(SAMPLES.inputTokens([summary])))} tokens in, {formatOptional(
    sum(SAMPLES.outputTokens([summary])),
  )} out
</p>
