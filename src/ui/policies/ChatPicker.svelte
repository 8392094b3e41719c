<script lang="ts">
  import type { SvelteSet } from 'svelte/reactivity';
  import { errorMessage } from '../../formats/result';
  import type { Chat } from '../../workbench/library/chat';
  import { useApp } from '../state/app';

  /** `picked` holds the ids of the chats that are ticked. */
  const { picked }: { picked: SvelteSet<string> } = $props();
  const { store } = useApp();
  const MAX_LISTED = 100;
  let filter = $state('');

  function listMatching(chats: Chat[]): Chat[] {
    const wanted = filter.trim().toLowerCase();
    return chats
      .filter(({ title }) => title.toLowerCase().includes(wanted))
      .sort((a, b) => b.updatedAt - a.updatedAt);
  }
</script>

<input type="search" aria-label="Filter chats" placeholder="Filter" bind:value={filter} />
{#await store.allChats() then chats}
  {@const matching = listMatching(chats)}
  <div>
    {#each matching.slice(0, MAX_LISTED) as { id, title } (id)}
      <label class="line">
        <input
          type="checkbox"
          bind:checked={() => picked.has(id), (on) => (on ? picked.add(id) : picked.delete(id))}
        />
        <span class="grow clip">{title}</span>
      </label>
    {:else}
      <p class="muted">
        {chats.length > 0 ? 'No chat has such a title.' : 'There are no saved chats yet.'}
      </p>
    {/each}
  </div>
  {#if matching.length > MAX_LISTED}
    <p class="small">These are the latest {MAX_LISTED}. Use the filter to find older chats.</p>
  {/if}
{:catch error}
  <p class="bad">The chats could not be read: {errorMessage(error)}</p>
{/await}
