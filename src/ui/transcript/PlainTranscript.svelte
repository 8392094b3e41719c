<script lang="ts">
  import type { Message } from '../../agent';
  import Badge from '../kit/Badge.svelte';
  import LongText from '../kit/LongText.svelte';
  import CallMessage from './CallMessage.svelte';
  import { layOutMessages } from './layout';
  import ReplyMessage from './ReplyMessage.svelte';

  const { messages }: { messages: readonly Message[] } = $props();
</script>

<!-- A read-only transcript of messages that belong to no chat, such as those of an eval trial. -->
<div class="messages">
  {#each layOutMessages(messages, 0, messages.length) as { message, call, joinsAbove, joinsBelow, startsSimulation, namesAgent }, index (index)}
    {#if startsSimulation}<div class="line"><Badge tone="warn">Simulated model</Badge></div>{/if}
    {#if message.role === 'assistant'}
      <ReplyMessage reply={message} {joinsBelow} {namesAgent} />
    {:else if message.role === 'tool'}
      <CallMessage result={message} {call} {joinsAbove} {joinsBelow} />
    {:else}
      <article data-role={message.role}>
        <p class="caption">{message.role === 'user' ? 'User' : 'System'}</p>
        <LongText text={message.content} />
      </article>
    {/if}
  {/each}
</div>

<style>
  .messages > :global(*) {
    margin-top: 10px;
  }

  .messages > :global(:is(.joinsAbove, .blank)) {
    margin-top: 0;
  }
</style>
