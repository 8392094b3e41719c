<script lang="ts">
  import { Download } from 'lucide';
  import { formatCsv } from '../../formats/csv';
  import { download } from '../browser/download';
  import Button from '../kit/Button.svelte';
  import Table, { type SortOrder } from '../kit/Table.svelte';
  import Chart from './Chart.svelte';
  import { readTabularResult, sortRows, type Cell } from './read-result';

  const { name, content }: { name: string; content: string } = $props();
  const result = $derived(readTabularResult(content));
  let order = $state.raw<SortOrder>();
  const rows = $derived(
    result && order ? sortRows(result.rows, order.column, order.direction) : (result?.rows ?? []),
  );

  function save(columns: string[]): void {
    const toField = (cell?: Cell): string | number =>
      typeof cell === 'number' ? cell : String(cell ?? '');
    download(
      `${name}.csv`,
      formatCsv([columns, ...rows.map((row) => columns.map((column) => toField(row[column])))]),
    );
  }
</script>

{#if result}
  {@const { columns, chart, notes } = result}
  <div class="stack result">
    {#if typeof chart === 'string'}<p class="bad small">{chart}</p>{:else if chart}<Chart
        {chart}
      />{/if}
    <Table
      label="Rows from {name}"
      {columns}
      {rows}
      empty="No rows."
      {order}
      onsort={(chosen) => (order = chosen)}
    >
      {#snippet cells(row)}{#each columns as column (column)}<td>{row[column]}</td>{/each}{/snippet}
    </Table>
    {#each notes as note, index (index)}<p class="small">{note}</p>{/each}
    <div>
      <Button variant="quiet" icon={Download} onclick={() => save(columns)}>Save as CSV</Button>
    </div>
  </div>
{/if}

<style>
  .result {
    gap: 6px;
    padding: 10px 4px;

    :global([role='region']) {
      max-height: 320px;
    }
  }
</style>
