<script lang="ts">
  import type { SystemMessage, UserMessage } from '../../agent/message';
  import type { Session } from '../chat/session.svelte';
  import LongText from '../kit/LongText.svelte';
  import BranchSwitcher from './BranchSwitcher.svelte';

  const { session, message }: { session: Session; message: UserMessage | SystemMessage } = $props();
</script>

<div class="turn">
  <article data-role={message.role}>
    {#if message.role === 'system'}<p class="caption">System</p>{/if}
    <LongText text={message.content} />
  </article>
  <BranchSwitcher {session} {message} />
</div>

<style>
  .turn {
    display: flex;
    flex-direction: column;
    align-items: end;
  }

  article {
    max-width: 88%;
    padding: 8px 14px;
    border-radius: 14px;
    background: var(--fill);
    font-size: 0.9375rem;
  }
</style>
