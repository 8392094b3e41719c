<script lang="ts">
  import { Pencil } from 'lucide';
  import { isChange, limitOf, type Call, type ToolMessage } from '../../agent';
  import { isSkill } from '../../tools/tool';
  import Badge from '../kit/Badge.svelte';
  import Button from '../kit/Button.svelte';
  import Lazy from '../kit/Lazy.svelte';
  import LongText from '../kit/LongText.svelte';
  import { hasOutsideValue } from '../sources/describe-source';
  import SourceList from '../sources/SourceList.svelte';
  import { useApp } from '../state/app';
  import type { Session } from '../state/chat/session.svelte';
  import { formatArguments, summarizeCall } from './call-summary';
  import CallReport from './CallReport.svelte';
  import CallRow from './CallRow.svelte';
  import HandoffMark from './HandoffMark.svelte';
  import ResultFiles from './ResultFiles.svelte';
  import SubCalls from './SubCalls.svelte';

  interface Props {
    /** Absent for a call that belongs to no chat. */
    session?: Session;
    result: ToolMessage;
    call?: Call;
    joinsAbove: boolean;
    joinsBelow: boolean;
  }

  const { session, result, call, joinsAbove, joinsBelow }: Props = $props();
  const { library, chats } = useApp();
  const { failure, running, content, acts: subCalls } = $derived(result);
  const name = $derived(result.name ?? call?.name ?? 'tool');
  const isChanged = $derived(
    !!result.original ||
      !!result.decisions?.some((decision) => decision.point === 'tool_call' && isChange(decision)),
  );
  const lastSent = $derived(
    session?.branch.path.findLast((message) => message.role === 'assistant')?.sent,
  );
  const shownChars = $derived(
    lastSent?.shortened?.[result.id] ?? limitOf(session?.chat.settings ?? {}, 'resultChars'),
  );
  const entry = $derived(
    session &&
      [...session.agent.tools, ...library.tools].find(
        ({ definition }) => definition.name === name && !isSkill(definition),
      ),
  );

  function edit(key: string): void {
    chats.pane.edit(key, {
      args: JSON.stringify(call?.arguments ?? {}),
      mark: failure?.line ? failure : undefined,
    });
  }
</script>

<article data-role="tool" class:joinsAbove>
  <CallRow
    {name}
    summary={result.handoff
      ? `→ ${result.handoff.to}`
      : summarizeCall(call?.arguments ?? {}, result)}
    state={result}
    subCalls={subCalls ?? []}
    {joinsAbove}
    joinsBelow={joinsBelow || !!subCalls}
  >
    {#snippet badges()}
      {#if hasOutsideValue(result.argumentSources)}<Badge tone="bad">value from outside</Badge>{/if}
      {#if content.length > shownChars}<Badge tone="warn">cut</Badge>{/if}
      {#if call?.requestedName || result.conversions}<Badge>corrected</Badge>{/if}
    {/snippet}
    {#if call?.requestedName}
      <p class="caption">The tool's name was corrected</p>
      <LongText mono text="{call.requestedName} → {call.name}" />
    {/if}
    {#if call}
      <p class="caption">{isChanged ? 'The arguments, as changed' : 'The model sent'}</p>
      <LongText mono text={formatArguments(call.arguments)} />
      <SourceList sources={result.argumentSources} args={call.arguments} {session} />
    {/if}
    {#if result.handoffSources}
      <p class="caption">The handoff</p>
      <SourceList
        sources={result.handoffSources}
        args={{ reason: result.handoff?.summary ?? '', context: result.handoff?.context ?? {} }}
        {session}
      />
    {/if}
    <CallReport {...result} content={running ? undefined : content} />
    {#if content.length > shownChars}
      <p class="muted">
        The model is shown about {shownChars.toLocaleString('en')} characters of this result. It is told
        so, and can search or page through the rest.
      </p>
    {/if}
    {#if entry}<Button icon={Pencil} onclick={() => edit(entry.key)}>Edit the tool</Button>{/if}
  </CallRow>
  {#if subCalls}<div class="inner" class:joinsBelow><SubCalls {subCalls} {session} /></div>{/if}
  {#if !running && !failure && /"(rows|chart)":/.test(content)}
    <Lazy module={import('../results/TabularResult.svelte')}>
      {#snippet children({ default: TabularResult })}<TabularResult {name} {content} />{/snippet}
    </Lazy>
  {/if}
  {#if result.resultFiles}<ResultFiles files={result.resultFiles} {session} />{/if}
  {#if result.handoff}<HandoffMark handoff={result.handoff} />{/if}
</article>

<style>
  article.joinsAbove {
    margin-top: 0;
  }

  .inner {
    padding: 8px 8px 8px 24px;
    border: 1px solid var(--line);
    border-top: 0;
    background: var(--pane);

    &:not(.joinsBelow) {
      border-radius: 0 0 9px 9px;
    }
  }
</style>
