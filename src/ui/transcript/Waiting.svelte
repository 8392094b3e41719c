<script lang="ts">
  import type { Reply } from '../../agent';

  const { reply }: { reply: Reply } = $props();
  /** A wait that is shorter than this needs no explanation. */
  const SLOW_SECONDS = 3;
  let now = $state(Date.now());
  const seconds = $derived(Math.floor((now - (reply.createdAt ?? now)) / 1000));

  $effect(() => {
    const timer = setInterval(() => (now = Date.now()), 1000);
    return () => clearInterval(timer);
  });
</script>

{#if seconds >= SLOW_SECONDS && reply.sent}
  The model is loading, or reading a prompt of about {Number(
    reply.sent.estimate.toPrecision(2),
  ).toLocaleString('en')} tokens… {seconds} s
{:else}
  Waiting for the model…
{/if}
