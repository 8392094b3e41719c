<script lang="ts">
  import {
    buildPrompt,
    calibrateEstimate,
    estimateTokens,
    findCalibration,
    findSummaryEnd,
    smallestWindowFor,
    sumTokens,
    withoutImages,
    withRetrieval,
    type TokenEstimate,
  } from '../../agent';
  import { chooseWithheld, collectCorpus } from '../../documents/corpus';
  import { hasCapability, type ModelInfo } from '../../models/server/model-info';
  import { listToolSpecs } from '../../tools/run/code-mode';
  import Button from '../kit/Button.svelte';
  import Popover from '../kit/Popover.svelte';
  import type { Session } from '../state/chat/session.svelte';

  const { session, model }: { session: Session; model: ModelInfo } = $props();
  const { path } = $derived(session.branch);
  const { settings } = $derived(session.chat);

  const PARTS: [keyof TokenEstimate, string][] = [
    ['system', 'System prompt'],
    ['tools', 'Tools'],
    ['history', 'History'],
    ['results', 'Tool results'],
  ];

  const sentSoFar = $derived.by(() => {
    const offered = session.agent.tools.map(({ definition }) => definition);
    const history = hasCapability(model, 'vision') ? path : path.map(withoutImages);
    // The unrendered template stands in for the agent's prompt, since both are about as long.
    const system = (session.agent.entry?.definition.prompt ?? '') + (settings.system ?? '');
    return estimateTokens(
      buildPrompt(history, { ...settings, system }),
      hasCapability(model, 'tools') ? listToolSpecs(offered, settings.codeMode) : [],
    );
  });

  const estimate = $derived.by(() => {
    const { text: content, files } = session.draft;
    const draft = {
      id: '',
      parent: null,
      role: 'user' as const,
      content,
      attachments: files.map(({ attachment }) => attachment),
    };
    // A file that does not fit is searched, and takes almost no room.
    const { withheld } = chooseWithheld(collectCorpus([draft]), window ?? Infinity);
    const prompt = buildPrompt(withRetrieval([draft], { withheld, passages: [] }), {});
    const added = content || files.length > 0 ? estimateTokens(prompt, []).history : 0;
    return { ...sentSoFar, history: sentSoFar.history + added };
  });

  const calibration = $derived(findCalibration(path, model.name));
  const tokens = $derived(calibrateEstimate(sumTokens(estimate), calibration));
  const countTokens = (part: keyof TokenEstimate): number =>
    Math.round((estimate[part] / (sumTokens(estimate) || 1)) * tokens);
  const window = $derived(
    session.contextWindow ?? path.findLast((message) => message.role === 'assistant')?.sent?.window,
  );
  const needed = $derived(smallestWindowFor(tokens));
  const isFull = $derived(!!window && needed > window && tokens > window * 0.8);

  const abbreviate = (number: number): string =>
    number < 1000 ? String(number) : `${Number((number / 1000).toFixed(number < 10_000 ? 1 : 0))}k`;
  const summary = $derived(
    window ? `${abbreviate(tokens)} of ${abbreviate(window)}` : `${abbreviate(tokens)} tokens`,
  );
</script>

<Popover side="above">
  {#snippet trigger(attributes)}
    <Button {...attributes} variant="quiet" aria-label="Context: {summary}">
      {#if window}
        <span class="bar">
          {#each PARTS as [part] (part)}<span
              class={part}
              style:width="{(countTokens(part) / window) * 100}%"
            ></span>{/each}
        </span>
      {/if}
      <span class="summary" class:bad={isFull}>{summary}</span>
    </Button>
  {/snippet}
  <div class="stack detail">
    <dl>
      {#each PARTS as [part, name] (part)}
        <div class="line">
          <dt class="line grow"><span class="key {part}"></span>{name}</dt>
          <dd>{countTokens(part).toLocaleString('en')}</dd>
        </div>
      {/each}
    </dl>
    <p class="small">
      {calibration
        ? "Tokens, calibrated by the server's latest count."
        : 'Tokens, estimated until the server has counted some.'}
      {window
        ? `The context holds ${window.toLocaleString('en')}.`
        : "The context's length is known after the first reply."}
      When the context is full, the oldest turns are left out, and the transcript marks where.
    </p>
    {#if findSummaryEnd(path)}
      <Button disabled={session.busy} onclick={() => session.turns.compact()}>
        Summarise old turns
      </Button>
    {/if}
    {#if isFull && !model.fixedWindow && needed <= (model.trainedLength ?? Infinity)}
      <Button onclick={() => session.setContextWindow(needed)}>
        Raise the context to {needed}
      </Button>
    {/if}
  </div>
</Popover>

<style>
  .bar {
    display: flex;
    width: 64px;
    height: 5px;
    overflow: hidden;
    border-radius: 3px;
    background: var(--fill-strong);
  }

  .summary {
    font-size: 0.75rem;
    font-weight: 400;
    white-space: nowrap;
  }

  .detail {
    width: 280px;
    padding: 8px;
  }

  .key {
    width: 9px;
    height: 9px;
    border-radius: 2px;
  }

  .system {
    background: var(--code-keyword);
  }

  .tools {
    background: var(--code-name);
  }

  .history {
    background: var(--accent);
  }

  .results {
    background: var(--code-number);
  }

  @container (width < 500px) {
    .bar {
      display: none;
    }
  }
</style>
