<script lang="ts">
  import { Brain } from 'lucide';
  import { isChange, type Reply, type RetryReason } from '../../agent';
  import { formatDuration } from '../kit/format';
  import LongText from '../kit/LongText.svelte';
  import Row from '../kit/Row.svelte';
  import Spinner from '../kit/Spinner.svelte';
  import CodeBlock from '../markdown/CodeBlock.svelte';
  import Markdown from '../markdown/Markdown.svelte';
  import DecisionRow from './DecisionRow.svelte';
  import Greeting from './Greeting.svelte';
  import { indentJson } from './indent-json';
  import Waiting from './Waiting.svelte';

  const {
    reply,
    joinsBelow,
    namesAgent,
  }: { reply: Reply; joinsBelow: boolean; namesAgent: boolean } = $props();
  const { content, running, decisions = [] } = $derived(reply);
  const thinking = $derived(reply.thinking?.trim());
  const maskedTexts = $derived((reply.masks ?? []).flatMap(({ content }) => content ?? []));
  const RETRY_CAUSES: Record<RetryReason, string> = {
    'written-calls': 'The model wrote its call as text',
    'broken-call': "The server could not read the model's call",
    'no-tools': 'The server does not support tools for this model',
    empty: 'The model gave an empty reply',
    'failed-calls': 'The model did not correct its failed call',
    'ignored-result': 'The model did not answer from the result of its call',
  };
  const hasText = $derived(/\S/.test(content));
  const isWritten = $derived(reply.written ?? reply.ending?.kind === 'written-calls');
  const isThinking = $derived(!!running && !hasText);
  /**
   * The thinking is open until the answer starts. The user can override that both before and
   * afterwards.
   */
  let thinkingOpen = $derived(isThinking);
</script>

<article
  data-role="assistant"
  class:blank={!hasText &&
    !thinking &&
    !running &&
    decisions.length === 0 &&
    !namesAgent &&
    !reply.retried}
>
  {#if namesAgent && reply.agent}<Greeting agent={reply.agent} text={reply.greeting} />{/if}
  {#if reply.retried}
    <p class="small retried">
      {RETRY_CAUSES[reply.retried]}, so this step was taken again with guided calls: Paddock asks
      the model one short question at a time, and builds the call from the answers. This model now
      starts with guided calls.
    </p>
  {/if}
  {#if thinking}
    <Row
      icon={Brain}
      name="thinking"
      bind:open={thinkingOpen}
      joinsBelow={joinsBelow || decisions.length > 0}
    >
      {#snippet aside()}{#if reply.thinkingMs}<span class="muted">
            {formatDuration(reply.thinkingMs)}
          </span>{/if}{/snippet}
      <div class="muted"><LongText text={thinking} streaming={running} /></div>
    </Row>
  {/if}
  {#each decisions as decision, index (index)}
    <DecisionRow
      decisions={[decision]}
      joinsAbove={!!thinking || index > 0}
      joinsBelow={joinsBelow || index < decisions.length - 1}
    >
      {#if decision.point === 'input' && isChange(decision) && maskedTexts.length > 0}
        <p class="caption">In place of the original, the model is given</p>
        {#each maskedTexts as text, index (index)}<LongText mono {text} />{/each}
      {/if}
    </DecisionRow>
  {/each}
  {#if hasText}
    <div class="text">
      {#if reply.structured}
        <CodeBlock code={indentJson(content)} language="json" />
      {:else if isWritten}
        <LongText mono text={content} />
      {:else}
        <Markdown text={content} streaming={running} />
      {/if}
    </div>
  {:else if running && !thinking}
    <p class="line muted text">
      <Spinner />
      {#if reply.firstTokenMs === undefined}
        <Waiting {reply} />
      {:else}
        The reply is held back until the policies have judged it…
      {/if}
    </p>
  {/if}
</article>

<style>
  article.blank {
    margin: 0;
  }

  .retried {
    margin-bottom: 8px;
  }

  article > :global(details + .text) {
    margin-top: 12px;
  }
</style>
