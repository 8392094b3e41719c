<script lang="ts">
  import { Columns2, FlaskConical, GitBranch, RefreshCw, ScanSearch, Shuffle } from 'lucide';
  import { endingOf, tokensPerSecond, type Message } from '../../agent';
  import ModelList from '../connection/ModelList.svelte';
  import Button from '../kit/Button.svelte';
  import CopyButton from '../kit/CopyButton.svelte';
  import { formatDuration } from '../kit/format';
  import Lazy from '../kit/Lazy.svelte';
  import Popover from '../kit/Popover.svelte';
  import { useApp } from '../state/app';
  import type { Session } from '../state/chat/session.svelte';
  import BranchSwitcher from './BranchSwitcher.svelte';
  import EndingNotice from './EndingNotice.svelte';

  interface Props {
    session: Session;
    /** The turn's replies and results. */
    messages: Message[];
    /** The id of the user's message that started the turn. */
    prompt: string | null;
    isLatest: boolean;
  }

  const { session, messages, prompt, isLatest }: Props = $props();
  const { chats, evals, router } = useApp();
  let isAdding = $state(false);
  const last = $derived(messages.at(-1));
  const ending = $derived(endingOf(last));
  const replies = $derived(messages.filter((message) => message.role === 'assistant'));
  const sent = $derived(replies.at(-1)?.sent);
  const text = $derived(replies.flatMap(({ content }) => content || []).join('\n\n'));

  /** A simulated model's timings mean nothing, so they are not shown. */
  const figures = $derived.by(() => {
    const reply = replies.at(-1);
    if (!reply || reply.simulated) return '';
    const first = reply.usage && reply.firstTokenMs;
    const rate = reply.usage && tokensPerSecond(reply.usage);
    return [
      reply.model,
      first && `first token ${formatDuration(first)}`,
      rate && `${Math.round(rate)} tokens/s`,
    ]
      .filter(Boolean)
      .join(' · ');
  });
</script>

{#if last && ending && ending.kind !== 'answered'}<EndingNotice
    {session}
    {last}
    {ending}
    {isLatest}
  />{/if}
{#if replies.some(({ retrieval }) => retrieval)}
  <Lazy module={import('../documents/Citations.svelte')}>
    {#snippet children({ default: Citations })}<Citations
        {session}
        {messages}
        {prompt}
        {isLatest}
      />{/snippet}
  </Lazy>
{/if}
{#if sent?.tools}
  <p class="small">
    Not all tools fit the model's context. These were offered for this turn: {sent.tools.join(
      ', ',
    )}.
  </p>
{/if}
{#if sent?.leftOut}
  <p class="line wrap small">
    The first {sent.leftOut > 1 ? `${sent.leftOut} turns were` : 'turn was'} left out to fit the model's
    context.
    {#if isLatest && sent.window && !session.model?.fixedWindow}
      {@const larger = sent.window * 2}
      {#if larger > (session.contextWindow ?? 0) && larger <= (session.model?.trainedLength ?? Infinity)}
        <Button variant="chip" onclick={() => session.setContextWindow(larger)}>
          Raise the context to {larger}
        </Button>
      {/if}
    {/if}
  </p>
{/if}
<div class="line wrap">
  {#if text}<CopyButton {text} />{/if}
  <Button
    variant="quiet"
    icon={RefreshCw}
    label="Answer again"
    disabled={session.busy}
    onclick={() => session.turns.runFrom(prompt)}
  />
  <Popover side="above" menu="Models">
    {#snippet trigger(attributes)}<Button
        {...attributes}
        variant="quiet"
        icon={Shuffle}
        label="Answer with another model"
        disabled={session.busy}
      />{/snippet}
    <ModelList
      onpick={(model) => {
        session.chooseModel(model);
        void session.turns.runFrom(prompt);
      }}
    />
  </Popover>
  {#if prompt}<Button
      variant="quiet"
      icon={Columns2}
      label="Compare answers"
      disabled={session.busy}
      onclick={() => router.openOverlay('compare', prompt)}
    />{/if}
  <Button
    variant="quiet"
    icon={ScanSearch}
    label="Show the request"
    onclick={() => chats.pane.inspect('Request', replies.at(-1)?.id)}
  />
  {#if prompt}<Button
      variant="quiet"
      icon={FlaskConical}
      label="Add to eval"
      onclick={() => (isAdding = true)}
    />{/if}
  {#if last && !isLatest}<Button
      variant="quiet"
      icon={GitBranch}
      label="Fork from here"
      disabled={session.busy}
      onclick={() => session.forkAt(last.id)}
    />{/if}
  {#each messages as message (message.id)}<BranchSwitcher {session} {message} />{/each}
  <span class="small">{figures}</span>
</div>
{#if isAdding && last}
  <Lazy module={Promise.all([import('../add-to-eval/AddToEval.svelte'), evals(), session.loaded])}>
    {#snippet children([{ default: AddToEval }, loaded])}
      <AddToEval
        evals={loaded}
        {session}
        branch={session.writer.tree.pathTo(last.id)}
        onclose={() => (isAdding = false)}
      />
    {/snippet}
  </Lazy>
{/if}

<style>
  div.line {
    gap: 2px;
    margin: 6px 0 0 -5px;
  }

  span {
    margin-left: 5px;
  }
</style>
