<script lang="ts">
  import LongText from '../kit/LongText.svelte';

  const { agent, text }: { agent: string; text?: string } = $props();
</script>

<!-- Names the agent that speaks from here on, with its greeting if it has one. -->
<div class="greeting">
  <p class="caption">{agent}</p>
  {#if text}<LongText {text} />{/if}
</div>

<style>
  .greeting {
    margin-bottom: 8px;
    font-size: 0.9375rem;
  }
</style>
