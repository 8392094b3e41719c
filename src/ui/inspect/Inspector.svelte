<script lang="ts">
  import { ChevronLeft, ChevronRight } from 'lucide';
  import type { Reply } from '../../agent';
  import type { TurnRecord } from '../../workbench/turn/recorder';
  import Badge from '../kit/Badge.svelte';
  import Button from '../kit/Button.svelte';
  import Section from '../kit/Section.svelte';
  import { useApp } from '../state/app';
  import type { Session } from '../state/chat/session.svelte';
  import { watchTraces } from '../state/telemetry/watch-traces.svelte';
  import RequestPane from './RequestPane.svelte';
  import { listSteps } from './steps';
  import TracePane from './TracePane.svelte';

  const { session, tab }: { session: Session; tab: 'Trace' | 'Request' } = $props();
  const { chats, store, activity } = useApp();
  const { pane } = chats;

  const steps = $derived(listSteps(session.branch.path));
  const step = $derived(steps.find(({ reply }) => reply.id === pane.step) ?? steps.at(-1));
  /** A trace covers a whole turn, so the Trace tab offers only the last step of each turn. */
  const choices = $derived(
    tab === 'Request' ? steps : steps.filter(({ turn }, index) => turn !== steps[index + 1]?.turn),
  );
  const index = $derived(
    choices.findIndex((choice) =>
      tab === 'Request' ? choice === step : choice.turn === step?.turn,
    ),
  );
  const MAX_NEARBY_CHOICES = 100;

  /** Choosing the latest step makes the pane follow the chat as it continues. */
  function choose(position: number): void {
    const isLatest = position === choices.length - 1;
    pane.inspect(tab, isLatest ? undefined : (choices[position]?.reply.id ?? pane.step));
  }

  const summaries = watchTraces(activity, () => store.turns.listForChat(session.chat.id));
  const liveRecord = $derived(session.turns.recorder?.record);

  async function loadRecord(reply: Reply | undefined): Promise<TurnRecord | undefined> {
    if (!reply) return undefined;
    if (liveRecord?.summary.messages.includes(reply.id)) return liveRecord;
    const summary = summaries.value?.find(({ messages }) => messages.includes(reply.id));
    return summary && store.turns.record(summary);
  }

  const found = watchTraces(activity, async () => {
    const current = step?.reply;
    const earlier = step && steps[steps.indexOf(step) - 1]?.reply;
    const isLoading = !summaries.value && !summaries.error;
    const [record, before] = await Promise.all([loadRecord(current), loadRecord(earlier)]);
    const previous = before?.exchanges.findLast(
      ({ step, inner }) => step === earlier?.id && !inner,
    );
    return current && !isLoading ? { reply: current, record, previous } : undefined;
  });
</script>

{#if step}
  <Section>
    <div class="line">
      <select aria-label={tab === 'Request' ? 'Step' : 'Turn'} bind:value={() => index, choose}>
        {#each [...choices.entries()].filter(([position]) => Math.abs(position - index) <= MAX_NEARBY_CHOICES) as [position, { turn, number, prompt }] (position)}
          <option value={position}>
            Turn {turn}{tab === 'Request' ? `, step ${number}` : ''}: {prompt}
          </option>
        {/each}
      </select>
      <Button
        icon={ChevronLeft}
        label="Earlier"
        aria-disabled={index === 0}
        onclick={() => choose(index - 1)}
      />
      <Button
        icon={ChevronRight}
        label="Later"
        aria-disabled={index === choices.length - 1}
        onclick={() => choose(index + 1)}
      />
    </div>
    {#if step.reply.simulated}<div><Badge tone="warn">Simulated model</Badge></div>{/if}
    {#if found.error}<p class="bad">The trace could not be read: {found.error}</p>{/if}
  </Section>
  {#if found.value}
    {@const { reply, record, previous } = found.value}
    {#if tab === 'Request'}
      <RequestPane
        {session}
        {reply}
        {previous}
        exchanges={record?.exchanges.filter(({ step }) => step === reply.id) ?? []}
      />
    {:else}
      <TracePane {record} />
    {/if}
  {/if}
{:else}
  <Section>
    <p class="muted">
      {tab === 'Request'
        ? 'Each request to the model appears here, exactly as it was sent.'
        : 'Each turn appears here as a waterfall of its requests, policies and calls.'}
    </p>
  </Section>
{/if}
