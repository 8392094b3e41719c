<script lang="ts">
  import type { SubCall } from '../../agent';
  import Button from '../kit/Button.svelte';
  import LongText from '../kit/LongText.svelte';
  import SourceList from '../sources/SourceList.svelte';
  import type { Session } from '../state/chat/session.svelte';
  import { formatArguments, listDescendants, summarizeSubCall } from './call-summary';
  import CallReport from './CallReport.svelte';
  import CallRow from './CallRow.svelte';
  import SubCalls from './SubCalls.svelte';

  interface Props {
    subCalls: readonly SubCall[];
    /**
     * The id of the sub-call whose children are drawn. If absent, the call's direct sub-calls are
     * drawn.
     */
    within?: string;
    session?: Session;
  }

  const { subCalls, within, session }: Props = $props();
  const children = $derived(subCalls.filter((subCall) => subCall.within === within));
  let shownCount = $state(8);
  /** The first denied sub-call and the first waiting one are always shown, however long the list is. */
  const shown = $derived.by(() => {
    const denied = children.find(({ failure }) => failure?.kind === 'denied');
    const waiting = children.find((subCall) => subCall.waiting);
    return children.filter(
      (subCall, index) => index < shownCount || subCall === denied || subCall === waiting,
    );
  });
</script>

<!-- A row for each call that a tool made to the host or to another tool. -->
{#if children.length > 0}
  <div class="acts" role="list" aria-label="Inner calls">
    {#each shown as subCall, index (index)}
      <div role="listitem">
        <CallRow
          name={subCall.host ? `host.${subCall.name}` : subCall.name}
          summary={summarizeSubCall(subCall)}
          state={subCall}
          subCalls={listDescendants(subCalls, subCall)}
          joinsAbove={index > 0}
          joinsBelow={index < shown.length - 1}
        >
          <p class="caption">Arguments</p>
          <LongText mono text={formatArguments(subCall.arguments)} />
          <SourceList
            sources={subCall.argumentSources}
            args={subCall.arguments}
            {session}
            isWrittenByTool
          />
          <SubCalls
            {session}
            subCalls={subCalls.slice(subCalls.indexOf(subCall) + 1)}
            within={subCall.id}
          />
          <CallReport {...subCall} content={subCall.running ? undefined : subCall.content} />
        </CallRow>
      </div>
    {/each}
  </div>
  {#if children.length > shown.length}
    <Button variant="quiet" onclick={() => (shownCount *= 8)}>
      Show more ({children.length - shown.length} left)
    </Button>
  {/if}
{/if}

<style>
  .acts {
    width: 100%;
  }
</style>
