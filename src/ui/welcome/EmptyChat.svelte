<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { Session } from '../state/chat/session.svelte';

  const {
    session,
    title,
    prompts,
    children,
    foot,
  }: {
    session: Session;
    title: string;
    prompts: readonly string[];
    children: Snippet;
    foot?: Snippet;
  } = $props();
</script>

<!-- The layout of a chat that has no message yet: a title, and prompts to start with. -->
<div class="stack welcome">
  <h2>{title}</h2>
  {@render children()}
  {#if session.model}
    <div>
      {#each prompts as prompt, index (index)}
        <button type="button" class="item" onclick={() => session.turns.send({ content: prompt })}>
          {prompt}
        </button>
      {/each}
    </div>
  {/if}
  {@render foot?.()}
</div>

<style>
  .welcome {
    gap: 12px;
    width: var(--column);
    max-width: 520px;
    margin: auto;
    padding-bottom: 20px;
  }

  h2 {
    font-size: 1.25rem;
    letter-spacing: -0.01em;
    line-height: 1.3;
  }

  .item {
    margin-top: 6px;
    padding: 7px 12px;
    border: 1px solid var(--line);
  }
</style>
