<script lang="ts">
  import { isBlocking, isChange, type Decision } from '../../agent';
  import { describeDecision } from './decisions';

  const { decisions }: { decisions: readonly Decision[] } = $props();
</script>

{#each decisions as decision, index (index)}
  {@const { point, action, reason, match, changed, passed, thinking } = decision}
  <div>
    <p>
      <strong>{describeDecision(decision).replace(/^./, (first) => first.toUpperCase())}</strong>
      <span class="muted">at {point}</span>{reason ? `: ${reason}` : ''}
    </p>
    {#if action === 'evaluation_error'}
      <p class="muted">
        The policy gave no decision, {passed ? 'and its on_error let this pass' : 'which blocks'}.
      </p>
    {:else if match}
      <p><span class="muted">Why:</span> <code>{match}</code></p>
    {/if}
    {#if changed}
      <p><span class="muted">Changed:</span> <code>{changed.join(', ') || 'nothing'}</code></p>
    {/if}
    {#if thinking}
      <p class="muted">
        This is about the thinking{isBlocking(decision) || isChange(decision)
          ? ', which was not kept'
          : ''}.
      </p>
    {/if}
  </div>
{/each}

<style>
  div {
    overflow-wrap: anywhere;
  }

  strong {
    font-weight: 600;
  }
</style>
