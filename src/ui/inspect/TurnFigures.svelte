<script lang="ts">
  import { count } from '../../agent/count';
  import { SAMPLES, sum } from '../../telemetry/statistics';
  import type { Summary } from '../../telemetry/summary';
  import { duration, figure } from '../kit/format';

  const { summary }: { summary: Summary } = $props();
  const { ms, requests, calls } = $derived(summary);
</script>

<p class="small">
  {duration(ms)} · {count(requests.length, 'request')} · {count(calls.length, 'call')} ·
  {figure(sum(SAMPLES.inputTokens([summary])))} tokens in, {figure(
    sum(SAMPLES.outputTokens([summary])),
  )} out
</p>
