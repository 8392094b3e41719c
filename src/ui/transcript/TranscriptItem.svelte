<script lang="ts">
  import Badge from '../kit/Badge.svelte';
  import type { Session } from '../state/chat/session.svelte';
  import CallMessage from './CallMessage.svelte';
  import type { MessageLayout } from './layout';
  import ReplyMessage from './ReplyMessage.svelte';
  import SummaryMessage from './SummaryMessage.svelte';
  import TurnEnd from './TurnEnd.svelte';
  import UserMessage from './UserMessage.svelte';

  const {
    session,
    layout,
    isLatest,
  }: { session: Session; layout: MessageLayout; isLatest: boolean } = $props();
  const { call, joinsAbove, joinsBelow, startsSimulation, namesAgent, turn } = $derived(layout);
  const message = $derived(session.branch.withStreamedText(layout.message));
</script>

{#if startsSimulation}<div class="line"><Badge tone="warn">Simulated model</Badge></div>{/if}
{#if message.role === 'assistant' && message.summary}
  <SummaryMessage {session} reply={message} />
{:else if message.role === 'assistant'}
  <ReplyMessage reply={message} {joinsBelow} {namesAgent} />
{:else if message.role === 'tool'}
  <CallMessage {session} result={message} {call} {joinsAbove} {joinsBelow} />
{:else}
  <UserMessage {session} {message} />
{/if}
{#if turn && !(isLatest && session.busy)}<TurnEnd {session} {...turn} {isLatest} />{/if}
