<script lang="ts">
  import { ArrowDown } from 'lucide';
  import { untrack, type Snippet } from 'svelte';
  import { afterPaint } from '../browser/after-paint';
  import Button from '../kit/Button.svelte';
  import Lazy from '../kit/Lazy.svelte';
  import type { Session } from '../state/chat/session.svelte';
  import { ScrollFollower } from './follow.svelte';
  import { Viewport } from './viewport.svelte';

  const { session, children }: { session: Session; children: Snippet } = $props();
  const { branch, busy } = $derived(session);
  const viewport = new Viewport(() => branch.path);
  const follower = new ScrollFollower(() => !viewport.hasLater);
  let log = $state<HTMLElement>();

  const listArticles = (): HTMLElement[] => [...(log?.querySelectorAll('article') ?? [])];

  function scrollToEnd(): void {
    viewport.showEnd();
    follower.resume();
  }

  $effect(() => {
    if (busy) untrack(scrollToEnd);
  });

  /** Opening a row in order to read it should not scroll it away. */
  function pauseToRead({ target }: Event): void {
    if (!busy && target instanceof Element && target.closest('summary')) follower.pause();
  }

  /**
   * An empty chat needs no message components, so they are loaded only after the composer has been
   * painted.
   */
  const loading = (untrack(() => session.isNew) ? afterPaint() : Promise.resolve()).then(
    () => import('./Messages.svelte'),
  );
</script>

<div class="scroller" {@attach follower.attach}>
  <!-- aria-live is off, because a reply is announced once when it is finished, and not token by token. -->
  <div
    class="log"
    role="log"
    aria-label="Transcript"
    aria-live="off"
    aria-busy={busy}
    bind:this={log}
    onclickcapture={pauseToRead}
  >
    <Lazy module={loading}>
      {#snippet children({ default: Messages })}<Messages
          {session}
          {viewport}
          {follower}
          {listArticles}
        />{/snippet}
    </Lazy>
  </div>
  {@render children()}
  {#if !follower.isFollowing}
    <div class="to-end">
      {#if session.questions.current}
        <Button variant="primary" icon={ArrowDown} onclick={scrollToEnd}>
          A question waits for you
        </Button>
      {:else}
        <Button icon={ArrowDown} label="Go to the end" onclick={scrollToEnd} />
      {/if}
    </div>
  {/if}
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

  .to-end {
    position: sticky;
    bottom: 0;
    display: flex;
    flex: none;
    align-items: end;
    align-self: center;
    height: 0;
    margin-top: auto;
    translate: 0 -8px;
  }
</style>
