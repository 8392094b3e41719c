<script lang="ts">
  import { tick, untrack } from 'svelte';
  import type { Session } from '../chat/session.svelte';
  import { afterPaint } from '../kit/after-paint';
  import { warmUp } from '../markdown/syntax';
  import QuestionCard from '../questions/QuestionCard.svelte';
  import BranchEnd from './BranchEnd.svelte';
  import type { Follower } from './follow.svelte';
  import { place } from './layout';
  import More from './More.svelte';
  import PlacedMessage from './PlacedMessage.svelte';
  import type { Viewport } from './viewport.svelte';

  interface Props {
    session: Session;
    viewport: Viewport;
    follower: Follower;
    /** The elements of the messages that are drawn. */
    drawn: () => HTMLElement[];
  }

  const { session, viewport, follower, drawn }: Props = $props();
  const { path } = $derived(session.branch);
  const { from, to } = $derived(viewport.range);
  const last = $derived(path.at(-1));
  const firstKept = $derived(
    path.findLast((message) => message.role === 'assistant')?.sent?.firstKept,
  );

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
    const article = drawn()[path.findIndex((message) => message.id === id) - from];
    article?.querySelector('details')?.setAttribute('open', '');
    article?.scrollIntoView({ block: 'center' });
    article?.animate({ background: ['var(--warn-line)', 'transparent'] }, 1500);
  }

  void afterPaint().then(warmUp);
</script>

{#if viewport.hasEarlier}
  <More
    label="Show what came before"
    version={from}
    onreach={() => follower.hold(drawn()[0], () => viewport.showEarlier())}
  />
{/if}
{#each place(path, from, to) as placed (placed.message.id)}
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
{:else if last && !session.busy}
  <BranchEnd {session} {last} />
{/if}
<QuestionCard questions={session.questions} onanswered={() => session.focus()} />

<style>
  .cut {
    border-top: 1px dashed var(--muted);
    text-align: center;
  }
</style>
