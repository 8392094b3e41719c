<script lang="ts">
  import { Play, Square } from 'lucide';
  import { onDestroy, type Snippet } from 'svelte';
  import type { Failure } from '../../agent';
  import { readJsonObject } from '../../formats/read-json';
  import type { Result } from '../../formats/result';
  import { buildSampleArguments } from '../../tools/parameters';
  import { withTest } from '../../tools/saved-tests';
  import type { ToolEntry } from '../../workbench/library/library';
  import Badge from '../kit/Badge.svelte';
  import Button from '../kit/Button.svelte';
  import { formatDuration } from '../kit/format';
  import { onSubmitKey } from '../kit/keys';
  import Section from '../kit/Section.svelte';
  import QuestionCard from '../questions/QuestionCard.svelte';
  import { useApp } from '../state/app';
  import type { Session } from '../state/chat/session.svelte';
  import CallReport from '../transcript/CallReport.svelte';
  import SubCalls from '../transcript/SubCalls.svelte';
  import { ToolRunner, type ToolRun } from './tool-runner.svelte';

  interface Props {
    entry: ToolEntry;
    session?: Session;
    /** The arguments to start with, as JSON text. */
    args?: string;
    /** Called after every run, with the failure if there was one. */
    onend: (failure: Failure | undefined) => void;
    /** Additional commands, which are given the arguments as typed. */
    children?: Snippet<[string]>;
  }

  const { entry, session, args, onend, children }: Props = $props();
  const app = useApp();
  const runner = new ToolRunner(app, () => session);
  let typed = $state<string>();
  let lastRun = $state.raw<Result<ToolRun>>();
  let box = $state<HTMLElement>();
  let foot = $state<HTMLElement>();
  const text = $derived(
    typed ?? args ?? JSON.stringify(buildSampleArguments(entry.definition.parameters)),
  );

  async function run(): Promise<void> {
    if (runner.running) return;
    const read = readJsonObject(text.trim() || '{}', 'The text');
    lastRun = read.ok ? undefined : read;
    if (!read.ok) return;
    const value = await runner.run(entry, read.value);
    lastRun = { ok: true, value };
    onend(value.failure);
  }

  function saveTest(done: ToolRun): void {
    app.library.changeTool(entry.key, ({ definition }) => ({
      definition: withTest(definition, done.arguments, done),
    }));
    app.notices.announce('Saved as a test');
  }

  $effect(() => {
    if (lastRun ?? runner.questions.current) foot?.scrollIntoView({ block: 'nearest' });
  });

  onDestroy(() => runner.cancel());
</script>

<Section title="Try it">
  <div class="line">
    <textarea
      class="mono"
      aria-label="Sample arguments"
      rows="1"
      bind:this={box}
      spellcheck="false"
      bind:value={() => text, (text) => (typed = text)}
      onkeydown={onSubmitKey(run)}></textarea>
    <Button
      variant={runner.running ? 'plain' : 'primary'}
      icon={runner.running ? Square : Play}
      onclick={() => (runner.running ? runner.cancel() : run())}
    >
      {runner.running ? 'Cancel' : 'Run'}
    </Button>
  </div>
  <QuestionCard questions={runner.questions} onanswered={() => box?.focus()} />
  <div class="stack report" role="status" aria-label="Trial">
    {#if lastRun?.ok}
      {@const { acts: subCalls = [], simulated, durationMs = 0 } = lastRun.value}
      {#if simulated}<div><Badge tone="warn">Simulated model</Badge></div>{/if}
      <SubCalls {subCalls} />
      <CallReport {...lastRun.value} />
      <p class="small">The call took {formatDuration(durationMs)}.</p>
    {:else if lastRun}
      <p class="bad">{lastRun.message}</p>
    {:else if runner.running && entry.definition.language === 'python'}
      <p class="small">
        Python takes some seconds to start the first time. That does not count against the limit.
      </p>
    {/if}
  </div>
  <div class="line wrap foot" bind:this={foot}>
    {#if lastRun?.ok && lastRun.value.failure?.kind !== 'stopped'}
      {@const done = lastRun.value}
      <Button onclick={() => saveTest(done)}>Save as test</Button>
    {/if}
    {@render children?.(text)}
  </div>
</Section>

<style>
  textarea {
    max-height: 120px;
    padding-block: 4px;
  }

  .report {
    gap: 2px;
    font-size: 0.8125rem;
  }

  .report:not(:has(:global(*))) {
    margin-top: -8px;
  }

  .foot {
    scroll-margin: 12px;
  }
</style>
