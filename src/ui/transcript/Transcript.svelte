<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { Session } from '../chat/session.svelte';
  import Badge from '../kit/Badge.svelte';
  import Button from '../kit/Button.svelte';
  import CallMessage from './CallMessage.svelte';
  import { Follower } from './follow.svelte';
  import { place } from './layout';
  import ReplyMessage from './ReplyMessage.svelte';
  import TurnEnd from './TurnEnd.svelte';
  import UserMessage from './UserMessage.svelte';

  const { session, children }: { session: Session; children: Snippet } = $props();
  const { branch, busy } = $derived(session);
  const follower = new Follower();
  const placed = $derived(place(branch.path, 0));
  const last = $derived(branch.path.at(-1));

  $effect(() => {
    if (busy) follower.resume();
  });
</script>

<div class="scroller" {@attach follower.attach}>
  <!-- A finished reply is announced once, from elsewhere, rather than token by token from here. -->
  <div class="log" role="log" aria-label="Transcript" aria-live="off" aria-busy={busy}>
    {#each placed as { message, call, joinsAbove, joinsBelow, startsSimulation, turn } (message.id)}
      {@const latest = branch.latest(message)}
      {#if startsSimulation}<div class="line"><Badge tone="warn">Simulated model</Badge></div>{/if}
      {#if latest.role === 'assistant'}
        <ReplyMessage reply={latest} {joinsBelow} />
      {:else if latest.role === 'tool'}
        <CallMessage {session} result={latest} {call} {joinsAbove} {joinsBelow} />
      {:else}
        <UserMessage {session} message={latest} />
      {/if}
      {#if turn && !(busy && message === last)}<TurnEnd
          {session}
          {...turn}
          isLatest={message === last}
        />{/if}
    {/each}
    {#if last?.role === 'user' && !busy}
      <div><Button onclick={() => session.runFrom(last.id)}>Get a reply</Button></div>
    {/if}
  </div>
  {@render children()}
</div>

<style>
  .scroller {
    position: relative;
    display: flex;
    flex: 1;
    flex-direction: column;
    overflow-y: auto;
    scrollbar-width: thin;
  }

  .log {
    flex: none;
    width: var(--column);
    margin: 0 auto;
    padding: 12px 0 20px;

    > :global(*) {
      margin-top: 12px;
    }
  }
</style>
