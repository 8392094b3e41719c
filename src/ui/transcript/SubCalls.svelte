<script lang="ts">
  import type { SubCall } from '../../agent';
  import Button from '../kit/Button.svelte';
  import LongText from '../kit/LongText.svelte';
  import { formatArguments, listDescendants, summarizeSubCall } from './call-summary';
  import CallReport from './CallReport.svelte';
  import CallRow from './CallRow.svelte';
  import SubCalls from './SubCalls.svelte';

  interface Props {
    acts: readonly SubCall[];
    /** The id of the act whose parts are drawn. Without one, those of the call itself. */
    within?: string;
  }

  const { acts, within }: Props = $props();
  const own = $derived(acts.filter((act) => act.within === within));
  let length = $state(8);
  /** However many there are, the first that was denied or waits is not hidden. */
  const shown = $derived.by(() => {
    const denied = own.find(({ failure }) => failure?.kind === 'denied');
    const waiting = own.find((act) => act.waiting);
    return own.filter((act, index) => index < length || act === denied || act === waiting);
  });
</script>

<!-- What a call did while it ran, a row for each call to the host or to another tool. -->
{#if own.length > 0}
  <div class="acts" role="list" aria-label="Inner calls">
    {#each shown as act, index (index)}
      <div role="listitem">
        <CallRow
          name={act.host ? `host.${act.name}` : act.name}
          gist={summarizeSubCall(act)}
          state={act}
          inner={listDescendants(acts, act)}
          joinsAbove={index > 0}
          joinsBelow={index < shown.length - 1}
        >
          <p class="caption">Arguments</p>
          <LongText mono text={formatArguments(act.arguments)} />
          <SubCalls acts={acts.slice(acts.indexOf(act) + 1)} within={act.id} />
          <CallReport {...act} content={act.running ? undefined : act.content} />
        </CallRow>
      </div>
    {/each}
  </div>
  {#if own.length > shown.length}
    <Button look="quiet" onclick={() => (length *= 8)}>
      Show more ({own.length - shown.length} left)
    </Button>
  {/if}
{/if}

<style>
  .acts {
    width: 100%;
  }
</style>
