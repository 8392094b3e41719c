<script lang="ts">
  import { countOf } from '../../formats/plural';
  import { listPieces } from '../../models/server/exchange';
  import type { StepExchange } from '../../workbench/turn/recorder';
  import { formatNumber } from '../kit/format';
  import LongText from '../kit/LongText.svelte';
  import Notice from '../kit/Notice.svelte';
  import Table from '../kit/Table.svelte';

  const { exchange }: { exchange: StepExchange } = $props();
  const headers = $derived(
    Object.entries(exchange.response?.headers ?? {}).map((pair) => pair.join(': ')),
  );
</script>

<div class="muted"><LongText mono text={headers.join('\n')} /></div>
{#if exchange.withheld}
  <Notice>
    <p>
      The wire has the model's words before any policy. They are kept only of a turn that is
      answered with nothing changed.
    </p>
  </Notice>
{/if}
<Table
  label="Chunks"
  prose
  columns={['ms', 'Chunk, as the network delivered it']}
  rows={listPieces(exchange)}
  empty="Nothing has arrived."
>
  {#snippet cells({ ms, length, text })}
    <td>{formatNumber(ms)}</td>
    <td class="chunk">
      {#if text}<LongText mono text={text.trimEnd()} />{:else}<span class="muted">
          {countOf(length, 'character')}
        </span>{/if}
    </td>
  {/snippet}
</Table>

<style>
  .chunk {
    width: 100%;
  }
</style>
