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
      The raw response holds the model's text before any policy has judged it. That text is kept
      only if the turn ends with an answer and no policy changed anything.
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
