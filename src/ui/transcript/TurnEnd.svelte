<script lang="ts">
  import RefreshCw from '@lucide/svelte/icons/refresh-cw';
  import { endingOf, type Message } from '../../agent/message';
  import { tokensPerSecond } from '../../agent/model';
  import type { Session } from '../chat/session.svelte';
  import Button from '../kit/Button.svelte';
  import CopyButton from '../kit/CopyButton.svelte';
  import { duration } from '../kit/format';
  import BranchSwitcher from './BranchSwitcher.svelte';
  import EndingNotice from './EndingNotice.svelte';

  interface Props {
    session: Session;
    /** The turn's replies and results. */
    work: Message[];
    /** The id of the message that they answer. */
    prompt: string | null;
    isLatest: boolean;
  }

  const { session, work, prompt, isLatest }: Props = $props();
  const last = $derived(work.at(-1));
  const ending = $derived(endingOf(last));
  const replies = $derived(work.filter((message) => message.role === 'assistant'));
  const text = $derived(replies.flatMap(({ content }) => content || []).join('\n\n'));

  /** A script's timings say nothing of any model, so they are not shown. */
  const figures = $derived.by(() => {
    const reply = replies.at(-1);
    if (!reply || reply.simulated) return '';
    const first = reply.usage && reply.firstTokenMs;
    const rate = reply.usage && tokensPerSecond(reply.usage);
    return [
      reply.model,
      first && `first token ${duration(first)}`,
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
<div class="line wrap">
  {#if text}<CopyButton {text} />{/if}
  <Button
    look="quiet"
    icon={RefreshCw}
    label="Answer again"
    disabled={session.busy}
    onclick={() => session.runFrom(prompt)}
  />
  {#each work as message (message.id)}<BranchSwitcher {session} {message} />{/each}
  <span class="small">{figures}</span>
</div>

<style>
  div.line {
    gap: 2px;
    margin: 6px 0 0 -5px;
  }

  span {
    margin-left: 5px;
  }
</style>
