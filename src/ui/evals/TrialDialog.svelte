<script lang="ts">
  import { untrack } from 'svelte';
  import { describeJudge } from '../../evals/report-text';
  import type { EvalRun, EvalTrial } from '../../evals/run';
  import { buildBars, isSilentPolicy } from '../../telemetry/waterfall';
  import Waterfall from '../inspect/Waterfall.svelte';
  import Badge from '../kit/Badge.svelte';
  import Button from '../kit/Button.svelte';
  import Choice from '../kit/Choice.svelte';
  import Dialog from '../kit/Dialog.svelte';
  import Notice from '../kit/Notice.svelte';
  import Tabs from '../kit/Tabs.svelte';
  import type { Evals } from '../state/evals/evals.svelte';
  import PlainTranscript from '../transcript/PlainTranscript.svelte';

  const {
    evals,
    run,
    trials,
    onclose,
  }: { evals: Evals; run: EvalRun; trials: EvalTrial[]; onclose: () => void } = $props();
  const TABS = ['Transcript', 'Trace'] as const;
  let tab = $state<(typeof TABS)[number]>('Transcript');
  const firstNotPassed = untrack(() => trials.findIndex(({ outcome }) => outcome !== 'passed'));
  let chosen = $state(String(Math.max(0, firstNotPassed)));
  const trial = $derived(trials[Number(chosen)]);
  const repeats = $derived(
    Object.fromEntries(
      trials.map(({ repeat, outcome }, index) => [index, `${repeat + 1}: ${outcome}`]),
    ),
  );
</script>

{#if trial}
  <Dialog title="{run.cases[trial.case]} · {run.columns[trial.column]?.name}" wide {onclose}>
    {#if trials.length > 1}<Choice label="Repeat" options={repeats} bind:value={chosen} />{/if}
    {#if trial.error}<Notice tone="bad"><p>{trial.error}</p></Notice>{/if}
    {#if trial.note}<Notice><p>{trial.note}</p></Notice>{/if}
    <div role="list" aria-label="Findings">
      {#each trial.findings as finding, index (index)}
        {@const { name, value, reason } = finding}
        <p class="line wrap" role="listitem">
          <code>{name}</code>
          {#if typeof value === 'boolean'}
            <strong class={value ? 'good' : 'bad'}>{value ? 'passed' : 'failed'}</strong>
          {:else}
            <strong>{typeof value === 'number' ? Number(value.toFixed(3)) : value}</strong>
          {/if}
          {#if finding.judge}<Badge tone="warn">{describeJudge(finding)}</Badge>{/if}
          {#if reason}<span class="muted reason">{reason}</span>{/if}
        </p>
      {/each}
    </div>
    <Tabs label="Show" tabs={TABS} bind:current={tab} />
    {#await evals.archive.transcript(run.id, trial) then transcript}
      {#if tab === 'Transcript' && transcript?.messages.length}
        <PlainTranscript messages={transcript.messages} />
      {:else if tab === 'Trace' && transcript?.trace}
        <Waterfall
          bars={buildBars(transcript.trace, 0).filter((bar) => !isSilentPolicy(bar))}
          totalMs={trial.ms}
        />
      {:else}
        <p class="muted">This trial has no {tab.toLowerCase()}.</p>
      {/if}
    {/await}
    {#snippet actions()}<Button onclick={onclose}>Close</Button>{/snippet}
  </Dialog>
{/if}

<style>
  .reason {
    min-width: 0;
  }
</style>
