<script lang="ts">
  import { ChevronLeft, ChevronRight } from 'lucide';
  import { tick } from 'svelte';
  import type { Message } from '../../agent';
  import Button from '../kit/Button.svelte';
  import type { Session } from '../state/chat/session.svelte';

  const { session, message }: { session: Session; message: Message } = $props();
  const siblings = $derived(session.branch.listChildren(message.parent));
  const index = $derived(siblings.indexOf(message.id));

  /** The other branch has a switcher of its own, which takes over the focus. */
  async function go(step: number): Promise<void> {
    const id = siblings[index + step];
    if (!id) return;
    session.showBranch(id);
    await tick();
    const buttons = document.querySelectorAll<HTMLElement>(
      `[data-branch="${CSS.escape(id)}"] :enabled`,
    );
    [...buttons].at(step < 0 ? 0 : -1)?.focus({ preventScroll: true });
  }
</script>

{#if siblings.length > 1}
  <div class="line small" role="group" aria-label="Branches" data-branch={message.id}>
    <Button
      variant="quiet"
      icon={ChevronLeft}
      label="Previous branch"
      disabled={index === 0}
      onclick={() => go(-1)}
    />
    {index + 1} / {siblings.length}
    <Button
      variant="quiet"
      icon={ChevronRight}
      label="Next branch"
      disabled={index === siblings.length - 1}
      onclick={() => go(1)}
    />
  </div>
{/if}

<style>
  div {
    gap: 0;
  }
</style>
