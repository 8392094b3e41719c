<script lang="ts">
  import { tick, untrack } from 'svelte';
  import { findSummary, isImage, type Reply } from '../../agent';
  import { afterPaint } from '../browser/after-paint';
  import Spinner from '../kit/Spinner.svelte';
  import { warmUp } from '../markdown/syntax';
  import QuestionCard from '../questions/QuestionCard.svelte';
  import type { Session } from '../state/chat/session.svelte';
  import BranchEnd from './BranchEnd.svelte';
  import type { ScrollFollower } from './follow.svelte';
  import { layOutMessages } from './layout';
  import LoadMore from './LoadMore.svelte';
  import TranscriptItem from './TranscriptItem.svelte';
  import type { Viewport } from './viewport.svelte';

  interface Props {
    session: Session;
    viewport: Viewport;
    follower: ScrollFollower;
    /** The elements of the messages that are drawn. */
    listArticles: () => HTMLElement[];
  }

  const { session, viewport, follower, listArticles }: Props = $props();
  const { path } = $derived(session.branch);
  const { from, to } = $derived(viewport.range);
  const last = $derived(path.at(-1));
  const firstKept = $derived(
    path.findLast((message): message is Reply => message.role === 'assistant' && !message.summary)
      ?.sent?.firstKept,
  );
  const hasFiles = $derived(
    !!session.agent.entry?.definition.attached_documents?.length ||
      path.some(
        (message) => message.role === 'user' && message.attachments?.some((file) => !isImage(file)),
      ),
  );
  const lastSummarized = $derived(findSummary(path)?.summary.through);

  $effect.pre(() => {
    if (last) untrack(() => follower.isFollowing && viewport.showEnd());
  });

  $effect(() => {
    const id = session.revealed;
    if (id) untrack(() => void reveal(id));
  });

  async function reveal(id: string): Promise<void> {
    session.clearRevealed();
    follower.stop();
    viewport.showAround(id);
    await tick();
    const article = listArticles()[path.findIndex((message) => message.id === id) - from];
    article?.querySelector('details')?.setAttribute('open', '');
    article?.scrollIntoView({ block: 'center' });
    article?.animate({ background: ['var(--warn-line)', 'transparent'] }, 1500);
  }

  void afterPaint().then(warmUp);
</script>

{#if viewport.hasEarlier}
  <LoadMore
    label="Show what came before"
    version={from}
    onreach={() => follower.keepInPlace(listArticles()[0], () => viewport.showEarlier())}
  />
{/if}
{#each layOutMessages(path, from, to) as layout (layout.message.id)}
  {#if layout.message.id === firstKept}<p class="cut small">
      The model was not shown what is above this line.
    </p>{/if}
  <TranscriptItem {session} {layout} isLatest={layout.message === last} />
  {#if layout.message.id === lastSummarized}<p class="cut small">
      The model is shown a summary of what is above this line.
    </p>{/if}
{/each}
{#if viewport.hasLater}
  <LoadMore
    label="Show what came after"
    version={to}
    onreach={() => follower.keepInPlace(listArticles().at(-1), () => viewport.showLater())}
  />
{:else if last && !session.busy}
  <BranchEnd {session} {last} />
{:else if last?.role === 'user' && hasFiles}
  <!-- The reply appears only after the search, which may first have to embed every document. -->
  <p class="line muted"><Spinner /> Looking through the files…</p>
{/if}
<QuestionCard {session} questions={session.questions} onanswered={() => session.focus()} />

<style>
  .cut {
    border-top: 1px dashed var(--muted);
    text-align: center;
  }
</style>
