<script lang="ts" module>
  export interface SortOrder {
    column: string;
    direction: 1 | -1;
  }
</script>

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
    order?: SortOrder;
    /** Makes the headings buttons. The caller sorts the rows. */
    onsort?: (order: SortOrder) => void;
  }

  const { label, columns, rows, cells, empty, prose, order, onsort }: Props = $props();
  let shownCount = $state(50);
</script>

{#if rows.length > 0}
  <!-- svelte-ignore a11y_no_noninteractive_tabindex (The region scrolls, so the keyboard must reach it.) -->
  <div class="scroll" role="region" aria-label={label} tabindex="0">
    <table class:prose>
      <thead>
        <tr>
          {#each columns as column, index (index)}
            {@const direction = order?.column === column ? order.direction : undefined}
            <th
              class="caption"
              aria-sort={direction && (direction === 1 ? 'ascending' : 'descending')}
            >
              {#if onsort}
                <button
                  type="button"
                  onclick={() => onsort({ column, direction: direction === 1 ? -1 : 1 })}
                >
                  {column}
                </button>
              {:else}{column}{/if}
            </th>
          {/each}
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

  button {
    all: unset;
    outline: revert;
    cursor: pointer;
  }

  [aria-sort='ascending'] button::after {
    content: ' ↑' / '';
  }

  [aria-sort='descending'] button::after {
    content: ' ↓' / '';
  }

  .prose :global(:is(th, td)) {
    text-align: start;
    vertical-align: top;
  }
</style>
