<script lang="ts">
  import type { Snippet } from 'svelte';

  const { title, aside, children }: { title?: string; aside?: Snippet; children: Snippet } =
    $props();
</script>

<section class="stack">
  {#if title}
    <div class="line">
      <h2 class="caption grow">{title}</h2>
      {@render aside?.()}
    </div>
  {/if}
  {@render children()}
</section>

<style>
  section {
    flex: none;
    gap: 8px;
    margin-bottom: -1px;
    padding: 12px 16px;
    border-block: 1px solid var(--line);
  }

  section:first-child {
    border-top: 0;
  }

  section:last-child {
    margin-bottom: 0;
    border-bottom: 0;
  }
</style>
