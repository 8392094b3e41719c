<script lang="ts">
  import type { Snippet } from 'svelte';

  const { children, aside }: { children: Snippet; aside: Snippet } = $props();
</script>

<div class="halves">
  <div class="half">{@render children()}</div>
  <div class="half">{@render aside()}</div>
</div>

<style>
  .halves {
    display: grid;
    flex: 1;
    grid-template: minmax(340px, auto) / minmax(0, 1fr);
  }

  .half {
    position: relative;
    display: flex;
    flex-direction: column;
    border-top: 1px solid var(--line);
  }

  /* On a wide screen each column scrolls by itself, so that the preview stays in sight. */
  @media (width >= 1280px) {
    .halves {
      grid-template: minmax(0, 1fr) / minmax(0, 1fr) minmax(300px, 40%);
      min-height: 0;
    }

    .half {
      overflow-y: auto;
    }

    .half + .half {
      border-left: 1px solid var(--line);
    }
  }
</style>
