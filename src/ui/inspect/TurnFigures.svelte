<script lang="ts">
  import { countOf } from '../../formats/plural';
  import { SAMPLES, sum } from '../../telemetry/statistics';
  import type { Summary } from '../../telemetry/summary';
  import { duration, figure } from '../kit/format';

  const { summary }: { summary: Summary } = $props();
  const { ms, requests, calls } = $derived(summary);
</script>

<p class="small">
  {duration(ms)} · {countOf(requests.length, 'request')} · {countOf(calls.length, 'call')} ·
  {figure(sum(SAMPLES.inputTokens([summary])))} tokens in, {figure(
    sum(SAMPLES.outputTokens([summary])),
  )} out
</p>
