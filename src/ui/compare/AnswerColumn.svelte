<script lang="ts">
  import { endingOf, sumUsage, tokensPerSecond, type Message } from '../../agent';
  import { countOf } from '../../formats/plural';
  import { explainEnding } from '../../workbench/turn/endings';
  import Button from '../kit/Button.svelte';
  import { formatDuration } from '../kit/format';
  import PlainTranscript from '../transcript/PlainTranscript.svelte';

  interface Props {
    messages: Message[];
    disabled: boolean;
    onchoose: () => void;
  }

  const { messages, disabled, onchoose }: Props = $props();
  const replies = $derived(messages.filter((message) => message.role === 'assistant'));
  const first = $derived(replies[0]);
  const last = $derived(messages.at(-1));
  const ending = $derived(endingOf(last));
  const title = $derived(
    [first?.agent, first?.model].filter(Boolean).join(' · ') || 'An imported answer',
  );

  /** A simulated model's times and tokens mean nothing, so they are not shown. */
  const figures = $derived.by(() => {
    const calls = countOf(messages.length - replies.length, 'call');
    if (!first || first.simulated) return calls;
    const { promptTokens, replyTokens } = sumUsage(replies);
    // Calls are left out of the time, because theirs includes waiting for the user's approval.
    const modelMs = replies.reduce((total, { durationMs = 0 }) => total + durationMs, 0);
    const rate = tokensPerSecond(replies.at(-1)?.usage ?? {});
    return [
      calls,
      modelMs > 0 && `${formatDuration(modelMs)} in the model`,
      first.firstTokenMs && `began after ${formatDuration(first.firstTokenMs)}`,
      replyTokens > 0 && `${promptTokens} tokens in, ${replyTokens} out`,
      rate && `${Math.round(rate)} tokens/s`,
    ]
      .filter(Boolean)
      .join(' · ');
  });
</script>

<section class="stack" aria-label={title}>
  <h3>{title}</h3>
  <div class="grow"><PlainTranscript {messages} /></div>
  {#if last && ending}
    {#if ending.kind !== 'answered'}<p class="bad">{explainEnding(last, ending)}</p>{/if}
    <p class="small">{figures}</p>
  {/if}
  <Button {disabled} onclick={onchoose}>Continue with this</Button>
</section>

<style>
  section {
    padding: 12px;
    border: 1px solid var(--line);
    border-radius: 10px;
  }

  h3 {
    font-size: 0.875rem;
    overflow-wrap: anywhere;
  }
</style>
