<script lang="ts">
  import type { Chat } from '../../workbench/library/chat';
  import { useApp } from '../state/app';
  import { toHref } from '../state/navigation/router.svelte';

  const { chats, router } = useApp();
  const TURN_LABELS = { running: 'A turn is running', waiting: 'A question waits for you' };
  const DAY_MS = 86_400_000;

  function nameGroup({ updatedAt, pinnedAt }: Chat): string {
    if (pinnedAt !== undefined) return 'Pinned';
    const days = (Date.parse(new Date().toDateString()) - updatedAt) / DAY_MS;
    if (days <= 0) return 'Today';
    if (days <= 1) return 'Yesterday';
    return days <= 7 ? 'Last 7 days' : 'Earlier';
  }

  const groups = $derived(chats.listed.map(nameGroup));
</script>

<div class="list">
  {#each chats.listed as { id, title }, index (id)}
    {@const turn = chats.turnStatus(id)}
    {#if groups[index] !== groups[index - 1]}<h2 class="caption">{groups[index]}</h2>{/if}
    <a
      class="item"
      href={toHref({ screen: 'chat', id })}
      aria-current={router.route.id === id && 'page'}
      onclick={() => router.closeMenu()}
    >
      <span class="grow clip" dir="auto">{title.trim() || 'Untitled'}</span>
      {#if turn}<span
          class="busy {turn}"
          role="img"
          aria-label={TURN_LABELS[turn]}
          title={TURN_LABELS[turn]}
        ></span>{/if}
    </a>
  {/each}
  {#if chats.hasMore}
    <button type="button" class="item muted" onclick={() => chats.listMore()}>
      Show older chats
    </button>
  {/if}
</div>

<style>
  .list {
    position: relative;
    flex: 1;
    min-height: 96px;
    overflow-y: auto;
    scrollbar-width: thin;
  }

  .busy {
    border: 4px solid var(--accent);
    border-radius: 50%;
  }

  .waiting {
    border-color: var(--warn);
    border-radius: 1px;
  }

  h2 {
    padding: 14px 9px 5px;
  }
</style>
