<script lang="ts">
  import { CircleCheck, CircleStop, CircleX, Pencil, ShieldX } from 'lucide';
  import { denialIn } from '../../agent/guard';
  import type { Call, ToolMessage } from '../../agent/message';
  import { limitOf } from '../../agent/settings';
  import { toolsOn } from '../../workbench/library';
  import { useApp } from '../app';
  import type { Session } from '../chat/session.svelte';
  import Badge from '../kit/Badge.svelte';
  import Button from '../kit/Button.svelte';
  import { duration } from '../kit/format';
  import LongText from '../kit/LongText.svelte';
  import Row from '../kit/Row.svelte';
  import CallReport from './CallReport.svelte';

  interface Props {
    session: Session;
    result: ToolMessage;
    call?: Call;
    joinsAbove: boolean;
    joinsBelow: boolean;
  }

  const { session, result, call, joinsAbove, joinsBelow }: Props = $props();
  const { library, chats } = useApp();
  const { failure, running, content } = $derived(result);
  const name = $derived(result.name ?? call?.name ?? 'tool');
  const denial = $derived(denialIn(result.decisions));
  const shownChars = $derived(limitOf(session.chat.settings, 'resultChars'));
  const entry = $derived(
    [...toolsOn(library, session.chat), ...library.tools].find(
      ({ definition }) => definition.name === name,
    ),
  );

  const GIST_LENGTH = 80;
  const gist = $derived.by(() => {
    const args = Object.entries(call?.arguments ?? {}).map(
      ([key, value]) => `${key}: ${JSON.stringify(value)}`,
    );
    const outcome = running ? '' : `→ ${denial?.reason ?? failure?.message ?? content}`;
    const asked = args.join(', ');
    return `${asked.length > GIST_LENGTH ? `${asked.slice(0, GIST_LENGTH)}…` : asked} ${outcome}`;
  });

  const [icon, tone] = $derived.by(() => {
    if (running) return [undefined, 'plain'] as const;
    if (!failure) return [CircleCheck, 'good'] as const;
    return failure.kind === 'stopped'
      ? ([CircleStop, 'plain'] as const)
      : ([denial ? ShieldX : CircleX, 'bad'] as const);
  });

  function edit(key: string): void {
    chats.pane.edit(key, {
      args: JSON.stringify(call?.arguments ?? {}),
      mark: failure?.line ? failure : undefined,
    });
  }
</script>

<article data-role="tool" class:joinsAbove>
  <Row {icon} {tone} {name} {gist} {joinsAbove} {joinsBelow}>
    {#snippet aside()}
      {#if result.conversions}<Badge>converted</Badge>{/if}
      {#if content.length > shownChars}<Badge tone="warn">cut</Badge>{/if}
      {#if running}
        <span class="muted">running</span>
      {:else if failure}
        <Badge tone={tone === 'bad' ? 'bad' : 'plain'}>
          {denial ? `denied by ${denial.policy}` : failure.kind}
        </Badge>
      {:else if result.durationMs !== undefined}
        <span class="muted time">{duration(result.durationMs)}</span>
      {/if}
    {/snippet}
    {#if call}
      <p class="caption">The model sent</p>
      <LongText mono text={JSON.stringify(call.arguments, null, 2)} />
    {/if}
    <CallReport {...result} content={running ? undefined : content} />
    {#if content.length > shownChars}
      <p class="muted">
        The model is shown the first {shownChars.toLocaleString('en')} characters, and told of the cut.
      </p>
    {/if}
    {#if entry}<Button icon={Pencil} onclick={() => edit(entry.key)}>Edit the tool</Button>{/if}
  </Row>
</article>

<style>
  article.joinsAbove {
    margin-top: 0;
  }

  .time {
    flex: none;
  }
</style>
