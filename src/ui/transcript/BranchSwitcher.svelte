<script lang="ts">
  import { ChevronLeft, ChevronRight } from 'lucide';
  import type { Message } from '../../agent/message';
  import type { Session } from '../chat/session.svelte';
  import Button from '../kit/Button.svelte';

  const { session, message }: { session: Session; message: Message } = $props();
  const siblings = $derived(session.branch.childrenOf(message.parent));
  const at = $derived(siblings.indexOf(message.id));

  function go(step: number): void {
    const id = siblings[at + step];
    if (id) session.showBranch(id);
  }
</script>

{#if siblings.length > 1}
  <div class="line small" role="group" aria-label="Branches">
    <Button
      look="quiet"
      icon={ChevronLeft}
      label="Previous branch"
      disabled={at === 0}
      onclick={() => go(-1)}
    />
    {at + 1} / {siblings.length}
    <Button
      look="quiet"
      icon={ChevronRight}
      label="Next branch"
      disabled={at === siblings.length - 1}
      onclick={() => go(1)}
    />
  </div>
{/if}

<style>
  div {
    gap: 0;
  }
</style>
