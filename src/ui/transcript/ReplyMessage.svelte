<script lang="ts">
  import { Brain, ShieldCheck, ShieldX } from 'lucide';
  import type { Reply } from '../../agent/message';
  import Badge from '../kit/Badge.svelte';
  import { duration } from '../kit/format';
  import LongText from '../kit/LongText.svelte';
  import Row from '../kit/Row.svelte';
  import Spinner from '../kit/Spinner.svelte';
  import CodeBlock from '../markdown/CodeBlock.svelte';
  import Markdown from '../markdown/Markdown.svelte';
  import Decisions from './Decisions.svelte';
  import { indentJson } from './indent-json';

  const { reply, joinsBelow }: { reply: Reply; joinsBelow: boolean } = $props();
  const { content, running, decisions = [] } = $derived(reply);
  const thinking = $derived(reply.thinking?.trim());
  const hasText = $derived(/\S/.test(content));
  const isWritten = $derived(reply.written ?? reply.ending?.kind === 'written-calls');
  const isThinking = $derived(!!running && !hasText);
  /** It folds away when the answer starts. The user's own choice holds until then, and after. */
  let thinkingOpen = $derived(isThinking);
</script>

<article
  data-role="assistant"
  class:blank={!hasText && !thinking && !running && decisions.length === 0}
>
  {#if thinking}
    <Row
      icon={Brain}
      name="thinking"
      bind:open={thinkingOpen}
      joinsBelow={joinsBelow || decisions.length > 0}
    >
      {#snippet aside()}{#if reply.thinkingMs}<span class="muted">
            {duration(reply.thinkingMs)}
          </span>{/if}{/snippet}
      <div class="muted"><LongText text={thinking} whole={running} /></div>
    </Row>
  {/if}
  {#each decisions as decision, index (index)}
    {@const denied = decision.action === 'deny'}
    <Row
      icon={denied ? ShieldX : ShieldCheck}
      tone={denied ? 'bad' : 'good'}
      name={decision.point}
      gist={decision.reason}
      joinsAbove={!!thinking || index > 0}
      joinsBelow={joinsBelow || index < decisions.length - 1}
    >
      {#snippet aside()}<Badge tone={denied ? 'bad' : 'plain'}>
          {denied ? 'denied' : 'allowed'} by {decision.policy}
        </Badge>{/snippet}
      <Decisions decisions={[decision]} />
    </Row>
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
      {reply.firstTokenMs === undefined
        ? 'Waiting for the model…'
        : 'The reply is held back until the policies have judged it…'}
    </p>
  {/if}
</article>

<style>
  article.blank {
    margin: 0;
  }

  .text:not(:first-child) {
    margin-top: 12px;
  }
</style>
