<script lang="ts">
  import { CircleCheck, CircleStop, CircleX, Hand, ShieldX } from 'lucide';
  import type { Snippet } from 'svelte';
  import { findDenial, isChange, isWaiting, type CallState, type SubCall } from '../../agent';
  import Badge from '../kit/Badge.svelte';
  import { formatDuration } from '../kit/format';
  import Row from '../kit/Row.svelte';
  import { describeDecision } from './decisions';

  interface Props {
    name: string;
    summary: string;
    state: CallState;
    /** The call's sub-calls, at any depth. */
    subCalls: SubCall[];
    joinsAbove: boolean;
    joinsBelow: boolean;
    badges?: Snippet;
    children: Snippet;
  }

  const { state, subCalls, badges, ...row }: Props = $props();
  const { failure, running, durationMs } = $derived(state);
  const waiting = $derived(isWaiting({ ...state, acts: subCalls }));
  const hasWaited = $derived([state, ...subCalls].some(({ approvals }) => approvals));
  const denial = $derived(findDenial(state.decisions));
  const notableDecision = $derived(
    state.decisions?.findLast((decision) => isChange(decision) || decision.passed),
  );

  const [icon, tone] = $derived.by(() => {
    if (running) return [waiting ? Hand : undefined, 'plain'] as const;
    if (!failure) return [CircleCheck, 'good'] as const;
    return failure.kind === 'stopped'
      ? ([CircleStop, 'plain'] as const)
      : ([failure.kind === 'denied' ? ShieldX : CircleX, 'bad'] as const);
  });
</script>

<Row {icon} {tone} {...row}>
  {#snippet aside()}
    {#if state.conversions}<Badge>converted</Badge>{/if}
    {#if notableDecision && !denial}<Badge tone="warn">
        {describeDecision(notableDecision)}
      </Badge>{:else if state.original && !denial}<Badge>edited</Badge>{/if}
    {@render badges?.()}
    {#if waiting}
      <Badge tone="warn">waits for you</Badge>
    {:else if running && state.progress}
      {@const { done, total, message } = state.progress}
      <span class="muted clip progress">{message ?? (total ? `${done} of ${total}` : done)}</span>
      {#if total}<progress aria-label="Progress" value={done} max={total}></progress>{/if}
    {:else if running}
      <span class="muted">running</span>
    {:else if failure}
      <Badge tone={tone === 'bad' ? 'bad' : 'plain'}>
        {denial ? describeDecision(denial) : failure.kind}
      </Badge>
    {:else if durationMs !== undefined}
      <span class="muted">{formatDuration(durationMs)}{hasWaited ? ', with approval' : ''}</span>
    {/if}
  {/snippet}
</Row>

<style>
  span {
    flex: none;
  }

  .progress {
    max-width: min(30ch, 30vw);
  }

  progress {
    flex: none;
    width: 70px;
  }
</style>
