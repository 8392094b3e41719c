<script lang="ts">
  import type { Snippet } from 'svelte';

  const { caption, children, footer }: { caption: string; children: Snippet; footer: Snippet } =
    $props();
</script>

<p class="caption">{caption}</p>
<div class="rows">{@render children()}</div>
<div class="footer">{@render footer()}</div>

<style>
  p {
    padding: 3px 6px;
  }

  /* Keeps the focused row from scrolling under the sticky footer. */
  .rows :global(button) {
    scroll-margin-bottom: 80px;
  }

  .footer {
    position: sticky;
    bottom: -5px;
    margin-top: 4px;
    padding: 7px 6px 3px;
    border-top: 1px solid var(--line);
    background: var(--page);
  }
</style>
