<script lang="ts">
  import { onDestroy, untrack } from 'svelte';
  import { definitionName, NOUNS } from '../../workbench/library/library';
  import { summarizeReplay, type ReportedStep } from '../../workbench/replay/report';
  import { download } from '../browser/download';
  import Badge from '../kit/Badge.svelte';
  import Button from '../kit/Button.svelte';
  import Dialog from '../kit/Dialog.svelte';
  import Notice from '../kit/Notice.svelte';
  import Spinner from '../kit/Spinner.svelte';
  import Warnings from '../kit/Warnings.svelte';
  import { toPlainText } from '../markdown/plain-text';
  import { useApp } from '../state/app';
  import type { Session } from '../state/chat/session.svelte';
  import Comparison from './Comparison.svelte';
  import { ReplayState } from './replay.svelte';

  const { session, onclose }: { session: Session; onclose: () => void } = $props();
  const app = useApp();
  const replay = untrack(() => new ReplayState(app, session));
  const { changes, chosen, report } = $derived(replay);
  onDestroy(() => replay.stop());

  let shownCount = $state(50);

  function continueLive({ after }: ReportedStep): void {
    void session.turns.runFrom(after);
    onclose();
  }
</script>

<Dialog title="Replay" wide {onclose}>
  <p class="muted">
    The recorded replies drive the real tools and policies again. No model is asked, nothing is
    sent, and nothing is changed.
  </p>
  {#if changes.length > 0}
    <div role="group" aria-label="Changes to try">
      <p class="caption">Changes since the recording</p>
      {#each changes as change, index (index)}
        {@const { kind, how, definition } = change}
        <label class="line">
          <input
            type="checkbox"
            bind:checked={() => chosen.includes(change), (on) => replay.choose(change, on)}
          />
          <span class="clip">
            The {NOUNS[kind]} <code>{definitionName(definition, kind)}</code> is {how}
          </span>
        </label>
      {/each}
    </div>
  {/if}
  <div role="status">
    {#if !report}
      <p class="line muted"><Spinner />Replaying…</p>
    {:else if report.ok}
      <h3 class={{ same: 'good', different: 'bad', unknown: '' }[report.value.verdict]}>
        {summarizeReplay(report.value)}
      </h3>
    {:else}
      <Notice tone="bad" alert><p>{report.message}</p></Notice>
    {/if}
  </div>
  {#if report?.ok}
    {@const { difference, doubts, steps } = report.value}
    {#if difference}<Comparison
        recorded={difference.recorded}
        replayed={difference.replayed}
      />{/if}
    <Warnings warnings={doubts} />
    <div role="list" aria-label="Steps">
      {#if steps.length > shownCount}<div role="listitem">
          <Button variant="quiet" onclick={() => (shownCount *= 4)}>Show earlier steps</Button>
        </div>{/if}
      {#each steps.slice(-shownCount) as step (step)}
        {@const place = `turn ${step.turn}, step ${step.step}`}
        <div class="line step" role="listitem">
          <span class="small place">{step.turn}.{step.step}</span>
          <span class="grow clip">
            {#each step.calls as { name, result }, index (index)}
              <code>{name}</code>
              <span class="muted result">
                → {result.slice(0, step.calls.length > 1 ? 40 : 200)}
              </span>
            {:else}{toPlainText(step.text.slice(0, 400))}{/each}
          </span>
          {#if difference && step === steps.at(-1)}<Badge tone="bad">
              differs
            </Badge>{:else if step.calls.some(({ sealed }) => sealed)}<Badge>
              not run again
            </Badge>{/if}
          <Button
            variant="quiet"
            aria-label="Go on live from {place}"
            disabled={session.busy}
            onclick={() => continueLive(step)}
          >
            Go on live
          </Button>
        </div>
      {/each}
    </div>
  {/if}
  {#snippet actions()}
    {#if report?.ok}
      {@const text = JSON.stringify(report.value, null, 2)}
      <Button onclick={() => download('replay.json', text)}>Save the report</Button>
    {/if}
    <Button onclick={onclose}>Close</Button>
  {/snippet}
</Dialog>

<style>
  .step {
    min-height: 34px;
    border-top: 1px solid var(--line);
  }

  .result {
    margin-right: 8px;
  }

  .place {
    min-width: 2.2rem;
  }
</style>
