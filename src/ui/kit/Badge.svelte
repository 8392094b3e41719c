<script lang="ts">
  import type { Snippet } from 'svelte';

  const { tone = 'plain', children }: { tone?: 'plain' | 'warn' | 'bad'; children: Snippet } =
    $props();
</script>

<span class="clip {tone}">{@render children()}</span>

<style>
  span {
    flex: none;
    max-width: min(34ch, 40vw);
    padding: 1px 8px;
    border-radius: 10px;
    background: var(--fill);
    color: var(--muted);
    font-size: 0.75rem;
    font-weight: 400;
  }

  .warn {
    background: var(--warn-fill);
    box-shadow: inset 0 0 0 1px var(--warn-line);
    color: var(--warn);
  }

  .bad {
    background: var(--bad-fill);
    color: var(--bad);
  }
</style>
