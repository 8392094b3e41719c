<script lang="ts">
  import type { Decision } from '../../agent/guard';

  const { decisions }: { decisions: readonly Decision[] } = $props();
</script>

{#each decisions as { policy, action, reason, match }, index (index)}
  <p>
    {action === 'deny' ? 'Denied' : 'Allowed'} by <strong>{policy}</strong>{reason
      ? `: ${reason}`
      : ''}
    {#if match}<br /><span class="muted">It matched:</span> <code>{match}</code>{/if}
  </p>
{/each}
