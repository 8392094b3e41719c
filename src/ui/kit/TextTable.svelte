<script lang="ts">
  import Table from './Table.svelte';

  /** The first row has the headings. */
  const { label, rows }: { label: string; rows: readonly (readonly string[])[] } = $props();
</script>

<Table {label} columns={rows[0] ?? []} rows={rows.slice(1)} empty="Nothing yet.">
  {#snippet cells(row)}{#each row as cell, index (index)}<td>{cell}</td>{/each}{/snippet}
</Table>
