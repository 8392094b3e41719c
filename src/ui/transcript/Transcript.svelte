<script lang="ts">
  import ArrowDown from '@lucide/svelte/icons/arrow-down';
  import { tick, untrack, type Snippet } from 'svelte';
  import type { Session } from '../chat/session.svelte';
  import Button from '../kit/Button.svelte';
  import BranchEnd from './BranchEnd.svelte';
  import { Follower } from './follow.svelte';
  import { place } from './layout';
  import More from './More.svelte';
  import PlacedMessage from './PlacedMessage.svelte';
  import { Viewport } from './viewport.svelte';

  const { session, children }: { session: Session; children: Snippet } = $props();
  const { branch, busy } = $derived(session);
  const viewport = new Viewport(() => branch.path);
  const follower = new Follower(() => !viewport.hasLater);
  const { from, to } = $derived(viewport.range);
  const last = $derived(branch.path.at(-1));
  const firstKept = $derived(
    branch.path.findLast((message) => message.role === 'assistant')?.sent?.firstKept,
  );
  let log = $state<HTMLElement>();

  const drawn = (): HTMLElement[] => [...(log?.querySelectorAll('article') ?? [])];

  function toEnd(): void {
    viewport.showEnd();
    follower.resume();
  }

  $effect(() => {
    if (busy) untrack(toEnd);
  });

  $effect.pre(() => {
    if (last) untrack(() => follower.following && viewport.showEnd());
  });

  $effect(() => {
    const id = session.revealed;
    if (id) untrack(() => void reveal(id));
  });

  async function reveal(id: string): Promise<void> {
    session.revealed = undefined;
    follower.following = false;
    viewport.showAround(id);
    await tick();
    const article = drawn()[branch.path.findIndex((message) => message.id === id) - from];
    article?.querySelector('details')?.setAttribute('open', '');
    article?.scrollIntoView({ block: 'center' });
    article?.animate({ background: ['var(--warn-line)', 'transparent'] }, 1500);
  }

  /** Opening a row in order to read it should not scroll it away. */
  function pauseToRead({ target }: Event): void {
    if (!busy && target instanceof Element && target.closest('summary'))
      follower.pauseIfScrollable();
  }
</script>

<div class="scroller" {@attach follower.attach}>
  <!-- A finished reply is announced once, from elsewhere, rather than token by token from here. -->
  <div
    class="log"
    role="log"
    aria-label="Transcript"
    aria-live="off"
    aria-busy={busy}
    bind:this={log}
    onclickcapture={pauseToRead}
  >
    {#if viewport.hasEarlier}
      <More
        label="Show what came before"
        version={from}
        onreach={() => follower.hold(drawn()[0], () => viewport.showEarlier())}
      />
    {/if}
    {#each place(branch.path, from, to) as placed (placed.message.id)}
      {#if placed.message.id === firstKept}<p class="cut small">
          The model was not shown what is above this line.
        </p>{/if}
      <PlacedMessage {session} {placed} isLatest={placed.message === last} />
    {/each}
    {#if viewport.hasLater}
      <More
        label="Show what came after"
        version={to}
        onreach={() => follower.hold(drawn().at(-1), () => viewport.showLater())}
      />
    {:else if last && !busy}
      <BranchEnd {session} {last} />
    {/if}
  </div>
  {@render children()}
  {#if !follower.following}
    <div class="to-end"><Button icon={ArrowDown} label="Go to the end" onclick={toEnd} /></div>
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

  .cut {
    border-top: 1px dashed var(--muted);
    text-align: center;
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
