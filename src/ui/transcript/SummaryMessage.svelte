<script lang="ts">
  import { FoldVertical, Pencil } from 'lucide';
  import { findSummary, type Reply } from '../../agent';
  import { explainEnding } from '../../workbench/turn/endings';
  import Button from '../kit/Button.svelte';
  import Icon from '../kit/Icon.svelte';
  import LongText from '../kit/LongText.svelte';
  import Notice from '../kit/Notice.svelte';
  import Spinner from '../kit/Spinner.svelte';
  import TextArea from '../kit/TextArea.svelte';
  import type { Session } from '../state/chat/session.svelte';

  const { session, reply }: { session: Session; reply: Reply } = $props();
  const { content, running, ending, summary } = $derived(reply);
  const isInForce = $derived(findSummary(session.branch.path)?.id === reply.id);
  /** The text being typed, while the summary is edited. */
  let draft = $state<string>();

  const cause = $derived(
    !ending || ending.kind === 'empty'
      ? 'The model did not write a whole summary.'
      : explainEnding(reply, ending),
  );

  function save(): void {
    session.editSummary(draft ?? '');
    draft = undefined;
  }
</script>

<article data-role="assistant" class="stack">
  {#if running}
    <p class="line muted"><Spinner /> Summarising the earlier turns…</p>
    <div class="muted"><LongText text={content} streaming /></div>
  {:else if !summary?.through}
    <Notice tone="warn"><p>The chat was not compacted. {cause}</p></Notice>
  {:else if !isInForce}
    <details>
      <summary class="small">An earlier summary, which a later one has replaced</summary>
      <LongText text={content} />
    </details>
  {:else}
    <section class="stack summary" aria-label="Summary">
      <p class="line small">
        <Icon of={FoldVertical} size={14} />
        <span class="grow">
          The model is shown this summary{summary.edited ? ', which you edited,' : ''} in place of the
          earlier turns. Nothing was deleted.
        </span>
        {#if draft === undefined}
          <Button
            variant="quiet"
            icon={Pencil}
            disabled={session.busy}
            onclick={() => (draft = content)}
          >
            Edit the summary
          </Button>
        {/if}
      </p>
      {#if draft === undefined}
        <LongText text={content} />
      {:else}
        <TextArea label="Text of the summary" tall bind:value={draft} />
        <div class="line">
          <Button variant="primary" disabled={session.busy || !draft.trim()} onclick={save}>
            Save
          </Button>
          <Button onclick={() => (draft = undefined)}>Cancel</Button>
        </div>
      {/if}
    </section>
  {/if}
</article>

<style>
  .summary {
    padding: 8px 12px 12px;
    border: 1px solid var(--line);
    border-radius: 8px;
  }
</style>
