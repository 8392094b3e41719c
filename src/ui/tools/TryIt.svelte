<script lang="ts">
  import { Play, Square } from 'lucide';
  import { onDestroy, type Snippet } from 'svelte';
  import { readJsonObject } from '../../agent/read-json';
  import type { Result } from '../../agent/result';
  import type { Failure } from '../../agent/toolbox';
  import { sampleArguments } from '../../tools/parameters';
  import type { Tool } from '../../tools/tool';
  import type { Chat } from '../../workbench/chat';
  import { policiesOn } from '../../workbench/library';
  import { tryTool, type Trial } from '../../workbench/turn';
  import { useApp } from '../app';
  import Button from '../kit/Button.svelte';
  import { duration } from '../kit/format';
  import { onSubmitKey } from '../kit/keys';
  import Section from '../kit/Section.svelte';
  import CallReport from '../transcript/CallReport.svelte';

  interface Props {
    tool: Tool;
    chat?: Chat;
    /** The arguments to start with, as JSON text. */
    args?: string;
    /** Called after every trial, with nothing if it went well. */
    onfailure: (failure: Failure | undefined) => void;
    aside: Snippet;
    children: Snippet;
  }

  const { tool, chat, args, onfailure, aside, children }: Props = $props();
  const app = useApp();
  let typed = $state<string>();
  let running = $state.raw<AbortController>();
  let trial = $state.raw<Result<Trial>>();
  const text = $derived(typed ?? args ?? JSON.stringify(sampleArguments(tool.parameters)));

  async function run(): Promise<void> {
    if (running) return;
    const read = readJsonObject(text.trim() || '{}', 'The text');
    trial = read.ok ? undefined : read;
    if (!read.ok) return;
    const { signal } = (running = new AbortController());
    try {
      const policies = policiesOn(app.library, chat ?? {}).map(({ definition }) => definition);
      const bench = {
        sandbox: await app.sandbox(),
        policies,
        conversation: chat?.id ?? 'trial',
        signal,
      };
      const value = await tryTool(bench, tool, read.value);
      trial = { ok: true, value };
      onfailure(value.outcome.ok ? undefined : value.outcome.failure);
    } finally {
      running = undefined;
    }
  }

  onDestroy(() => running?.abort());
</script>

<Section title="Try it" {aside}>
  <div class="line">
    <textarea
      class="mono"
      aria-label="Sample arguments"
      rows="1"
      spellcheck="false"
      bind:value={() => text, (text) => (typed = text)}
      onkeydown={onSubmitKey(run)}></textarea>
    <Button
      look={running ? 'plain' : 'primary'}
      icon={running ? Square : Play}
      onclick={() => (running ? running.abort() : run())}
    >
      {running ? 'Cancel' : 'Run'}
    </Button>
  </div>
  <div class="stack report" role="status" aria-label="Trial">
    {#if trial?.ok}
      {@const { outcome, durationMs, ...seen } = trial.value}
      <CallReport {...seen} {...outcome} />
      <p
        class="small"
        {@attach (end) => end.closest('section')?.scrollIntoView({ block: 'nearest' })}
      >
        It took {duration(durationMs)}.
      </p>
    {:else if trial}
      <p class="bad">{trial.message}</p>
    {/if}
  </div>
  {@render children()}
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
</style>
