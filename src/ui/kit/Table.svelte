<script lang="ts" generics="Row">
  import type { Snippet } from 'svelte';
  import Button from './Button.svelte';

  interface Props {
    label: string;
    columns: readonly string[];
    rows: readonly Row[];
    /** Draws the `td`s of a row. */
    cells: Snippet<[Row]>;
    empty: string;
    /** The columns after the first hold text, not figures. */
    prose?: boolean;
  }

  const { label, columns, rows, cells, empty, prose }: Props = $props();
  let shownCount = $state(50);
</script>

{#if rows.length > 0}
  <!-- svelte-ignore a11y_no_noninteractive_tabindex (The region scrolls, so the keyboard must reach it.) -->
  <div class="scroll" role="region" aria-label={label} tabindex="0">
    <table class:prose>
      <thead>
        <tr>
          {#each columns as column, index (index)}<th class="caption">{column}</th>{/each}
        </tr>
      </thead>
      <tbody>
        {#each rows.slice(0, shownCount) as row, index (index)}<tr>{@render cells(row)}</tr>{/each}
      </tbody>
    </table>
  </div>
  {#if rows.length > shownCount}
    <div>
      <Button variant="quiet" onclick={() => (shownCount *= 8)}>
        Show more ({rows.length - shownCount} left)
      </Button>
    </div>
  {/if}
{:else}
  <p class="muted">{empty}</p>
{/if}

<style>
  .scroll {
    position: relative;
    flex: none;
    overflow-x: auto;
  }

  table {
    width: 100%;
    border-collapse: collapse;
    font-size: 0.8125rem;
    font-variant-numeric: tabular-nums;

    :global(:is(th, td)) {
      padding: 5px 0 5px 14px;
      text-align: end;
      white-space: nowrap;
    }

    :global(td) {
      border-top: 1px solid var(--line);
    }

    :global(:is(th, td):first-child) {
      max-width: min(300px, 44vw);
      padding-left: 0;
      overflow: hidden;
      text-align: start;
      text-overflow: ellipsis;
    }
  }

  .prose :global(:is(th, td)) {
    text-align: start;
    vertical-align: top;
  }
</style>
