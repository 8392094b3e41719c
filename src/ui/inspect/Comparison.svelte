<script lang="ts">
  import type { TurnSummary } from '../../telemetry/summary';
  import type { Trace } from '../../telemetry/trace';
  import type { Bar } from '../../telemetry/waterfall';
  import type { TurnRecord } from '../../workbench/turn/recorder';
  import Button from '../kit/Button.svelte';
  import Dialog from '../kit/Dialog.svelte';
  import { formatDateTime } from '../kit/format';
  import { useApp } from '../state/app';
  import { watchTraces } from '../state/telemetry/watch-traces.svelte';
  import TurnFigures from './TurnFigures.svelte';
  import Waterfall from './Waterfall.svelte';

  const {
    record,
    listBars,
    onclose,
  }: { record: TurnRecord; listBars: (trace: Trace) => Bar[]; onclose: () => void } = $props();
  const { store, activity, chats } = useApp();
  const MAX_CHOICES = 200;

  /** The turns to compare with: this chat's first, and within each group the newest first. */
  const others = watchTraces(activity, async () => {
    const { id, chat } = record.summary;
    const all = (await store.turns.since(0)).filter((other) => other.id !== id).reverse();
    return all
      .sort((a, b) => Number(b.chat === chat) - Number(a.chat === chat))
      .slice(0, MAX_CHOICES);
  });
  let index = $state(0);
  const other = watchTraces(activity, async () => {
    const summary = others.value?.[index];
    const trace = summary && (await store.turns.trace(summary.id));
    return summary && trace && { summary, trace };
  });
  const totalMs = $derived(Math.max(record.summary.ms, other.value?.summary.ms ?? 0));

  function describeTurn({ chat, number, model, simulated, at }: TurnSummary): string {
    const title =
      chat === record.summary.chat
        ? 'This chat'
        : (chats.listed.find(({ id }) => id === chat)?.title ?? 'Another chat');
    return `${title}, turn ${number}: ${model}${simulated ? ' (simulated)' : ''}, ${formatDateTime(at)}`;
  }
</script>

{#snippet side({ summary, trace }: Pick<TurnRecord, 'summary' | 'trace'>)}
  <TurnFigures {summary} />
  <Waterfall bars={listBars(trace)} {totalMs} />
{/snippet}

<Dialog title="Two traces on the same scale" wide {onclose}>
  <div class="sides">
    <div class="stack">
      <p class="line name"><span class="clip">{describeTurn(record.summary)}</span></p>
      {@render side(record)}
    </div>
    <div class="stack">
      {#if others.value?.length}
        <select aria-label="The other trace" bind:value={index}>
          {#each others.value as summary, position (summary.id)}<option value={position}>
              {describeTurn(summary)}
            </option>{/each}
        </select>
      {:else if others.value}
        <p class="muted">There is no other trace yet. Answer again, perhaps with another model.</p>
      {/if}
      {#if other.value}{@render side(other.value)}{/if}
    </div>
  </div>
  {#snippet actions()}<Button onclick={onclose}>Close</Button>{/snippet}
</Dialog>

<style>
  .sides {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(min(340px, 100%), 1fr));
    gap: 20px;
  }

  .name {
    min-height: 30px;
  }
</style>
