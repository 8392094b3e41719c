<script lang="ts">
  import { ArrowRightLeft } from 'lucide';
  import type { Handoff } from '../../agent';
  import Icon from '../kit/Icon.svelte';
  import LongText from '../kit/LongText.svelte';

  const { handoff }: { handoff: Handoff } = $props();
  const { from, to, announced, summary, message } = $derived(handoff);
</script>

{#if message}<div class="message"><LongText text={message} /></div>{/if}
<p class="line small">
  <Icon of={ArrowRightLeft} size={14} />
  <span>
    {from} handed over to <strong>{to}</strong>{announced ? '' : ', silently'}{summary
      ? `: ${summary.slice(0, 500)}`
      : '.'}
  </span>
</p>

<style>
  .message {
    margin-top: 12px;
    font-size: 0.9375rem;
  }

  p {
    margin: 12px 0;
    overflow-wrap: anywhere;
  }

  p::after {
    flex: 1;
    border-top: 1px solid var(--line);
    content: '';
  }
</style>
