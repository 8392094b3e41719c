<script lang="ts">
  import { onMount } from 'svelte';
  import { SUB_CALL_TEXT_LENGTH } from '../../agent';
  import { countOf } from '../../formats/plural';
  import { errorMessage } from '../../formats/result';
  import { isRemote, type Policy } from '../../policy/policy';
  import { dryRun, type Finding } from '../../workbench/replay/dry-run';
  import Button from '../kit/Button.svelte';
  import LongText from '../kit/LongText.svelte';
  import Notice from '../kit/Notice.svelte';
  import QuestionCard from '../questions/QuestionCard.svelte';
  import { useApp } from '../state/app';
  import { Questions } from '../state/questions/questions.svelte';
  import { createPolicyContext } from '../state/runtime/policy-context';
  import DecisionRow from '../transcript/DecisionRow.svelte';
  import { readSavedChats } from './saved-chats';

  const { policies }: { policies: Policy[] } = $props();
  const app = useApp();
  const questions = new Questions((text) => app.notices.announce(text));
  const controller = new AbortController();

  let phase = $state<'waiting' | 'running' | 'done'>('waiting');
  let findings = $state.raw<Finding[]>([]);
  let judgedChats = $state(0);
  let clipped = $state(0);
  let shownCount = $state(100);
  let error = $state<string>();

  export const isRunning = (): boolean => phase === 'running';

  async function run(): Promise<void> {
    phase = 'running';
    try {
      for await (const found of dryRun(await createPolicyContext(app), {
        policies,
        chats: readSavedChats(app.store),
        signal: controller.signal,
        ask: questions.ask,
      })) {
        if (found.findings.length > 0) findings = [...findings, ...found.findings];
        clipped += found.clipped;
        judgedChats++;
      }
    } catch (thrown) {
      error = errorMessage(thrown);
    }
    phase = 'done';
  }

  onMount(() => {
    if (!policies.some(isRemote)) void run();
    return () => controller.abort();
  });
</script>

{#if phase === 'waiting'}
  <p>
    This sends every saved chat to {policies
      .filter(isRemote)
      .map(({ url }) => url)
      .join(' and ')}.
  </p>
  <div><Button variant="primary" onclick={run}>Start</Button></div>
{:else}
  <p role="status" aria-busy={phase === 'running'}>
    {phase === 'running' ? 'So far, in' : 'In'}
    {countOf(judgedChats, 'saved chat')}, {findings.length > 0
      ? countOf(findings.length, 'thing')
      : 'nothing'} would have gone differently.
    <span class="muted">No tool runs, and no chat is changed.</span>
  </p>
{/if}
{#if clipped > 0}
  <Notice tone="warn">
    <p>
      {countOf(clipped, 'argument or result', 'arguments or results')} of calls made by tools could be
      judged only in part, because a chat stores only their first {SUB_CALL_TEXT_LENGTH.toLocaleString(
        'en',
      )} characters. A live turn judges the whole value.
    </p>
  </Notice>
{/if}
<QuestionCard {questions} />
{#if error}<Notice tone="bad" alert><p>The dry run could not continue: {error}</p></Notice>{/if}
<div>
  {#each findings.slice(0, shownCount) as { chat, message, tool, decisions, before, after }, index (index)}
    {@const isFirst = findings[index - 1]?.chat.id !== chat.id}
    {#if isFirst}<h3 class="caption clip">{chat.title}</h3>{/if}
    <DecisionRow
      {decisions}
      summary="{tool ?? ''} {before}"
      joinsAbove={!isFirst}
      joinsBelow={findings[index + 1]?.chat.id === chat.id}
    >
      <p class="caption">What happened</p>
      <LongText mono text={before} />
      {#if after !== undefined}
        <p class="caption">What would have happened</p>
        <LongText mono text={after} />
      {/if}
      <Button onclick={() => app.chats.reveal(chat.id, message)}>Show in the chat</Button>
    </DecisionRow>
  {/each}
</div>
{#if findings.length > shownCount}<div>
    <Button variant="quiet" onclick={() => (shownCount *= 4)}>Show more</Button>
  </div>{/if}

<style>
  h3 {
    margin: 10px 0 4px;
  }
</style>
