<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { Decision } from '../../agent';
  import Badge from '../kit/Badge.svelte';
  import Row from '../kit/Row.svelte';
  import { describeDecision, pickDecisionIcon, pickDecisionTone } from './decisions';
  import Decisions from './Decisions.svelte';

  interface Props {
    /** The closed row shows only the last decision. */
    decisions: readonly Decision[];
    summary?: string;
    joinsAbove: boolean;
    joinsBelow: boolean;
    children?: Snippet;
  }

  const { decisions, summary, children, ...joins }: Props = $props();
  const last = $derived(decisions.at(-1));
</script>

{#if last}
  {@const tone = pickDecisionTone(last)}
  <Row
    icon={pickDecisionIcon(last)}
    tone={tone === 'bad' ? tone : 'plain'}
    name={last.thinking ? 'thinking' : last.point}
    summary={summary ?? last.reason ?? (last.changed?.join(', ') || last.match)}
    {...joins}
  >
    {#snippet aside()}<Badge {tone}>{describeDecision(last)}</Badge>{/snippet}
    <Decisions {decisions} />
    {@render children?.()}
  </Row>
{/if}
