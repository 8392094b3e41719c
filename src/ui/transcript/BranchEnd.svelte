<script lang="ts">
  import type { Message } from '../../agent';
  import Button from '../kit/Button.svelte';
  import Notice from '../kit/Notice.svelte';
  import type { Session } from '../state/chat/session.svelte';

  const { session, last }: { session: Session; last: Message } = $props();
</script>

{#if session.branch.listChildren(last.id).length > 0}
  <Notice>
    <p>What you write next starts a new branch here. What followed is kept.</p>
    {#snippet actions()}<Button onclick={() => session.showBranch(last.id)}>
        Show what followed
      </Button>{/snippet}
  </Notice>
{:else if last.role === 'user'}
  <div><Button onclick={() => session.turns.runFrom(last.id)}>Get a reply</Button></div>
{/if}
