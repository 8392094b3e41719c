<script lang="ts">
  import { Columns2, Download } from 'lucide';
  import type { Trace } from '../../telemetry/trace';
  import { buildBars, isSilentPolicy, type Bar } from '../../telemetry/waterfall';
  import type { TurnRecord } from '../../workbench/turn/recorder';
  import Button from '../kit/Button.svelte';
  import Section from '../kit/Section.svelte';
  import { useApp } from '../state/app';
  import Comparison from './Comparison.svelte';
  import TurnFigures from './TurnFigures.svelte';
  import Waterfall from './Waterfall.svelte';

  const { record }: { record?: TurnRecord } = $props();
  const { telemetry } = useApp();
  let showsAll = $state(false);
  let isComparing = $state(false);

  const listBars = (trace: Trace): Bar[] =>
    buildBars(trace, Date.now()).filter((bar) => showsAll || !isSilentPolicy(bar));
</script>

<Section>
  {#if record}
    {@const { summary, trace } = record}
    {@const bars = listBars(trace)}
    {@const hasEnded = trace.spans[0]?.end !== undefined}
    {#if hasEnded}<TurnFigures {summary} />{/if}
    <Waterfall {bars} totalMs={Math.max(0, ...bars.map(({ fromMs, ms }) => fromMs + ms))} />
    <label class="line">
      <input type="checkbox" bind:checked={showsAll} />Show the policies that allowed
    </label>
    {#if hasEnded}
      <div class="line wrap">
        <Button icon={Columns2} onclick={() => (isComparing = true)}>Compare</Button>
        <Button
          icon={Download}
          onclick={async () => (await telemetry()).traceExport.download([trace.id])}
        >
          Save as OTLP
        </Button>
      </div>
    {/if}
    {#if isComparing}<Comparison {record} {listBars} onclose={() => (isComparing = false)} />{/if}
  {:else}
    <p class="muted">
      No trace of this turn is kept. The turn ran elsewhere, was interrupted, or is older than the
      limit in Settings.
    </p>
  {/if}
</Section>
