<script lang="ts">
  import type { Snippet } from 'svelte';

  const { children }: { children: Snippet } = $props();
</script>

<!-- A screen that is one column of sections. -->
<div class="scroll">
  <div class="page">{@render children()}</div>
</div>

<style>
  .scroll {
    overflow-y: auto;
  }

  .page {
    max-width: 720px;
    margin: 8px auto;

    > :global(section) {
      padding-block: 18px;
    }

    :global(h2.caption) {
      color: inherit;
      font-size: 0.9375rem;
    }
  }
</style>
