<script lang="ts">
  import { Download } from 'lucide';
  import { countOf } from '../../formats/plural';
  import { assessObjectives, isAlert, WINDOW_MS } from '../../telemetry/objectives';
  import { groupByInterval } from '../../telemetry/statistics';
  import Button from '../kit/Button.svelte';
  import Notice from '../kit/Notice.svelte';
  import ScreenHeader from '../kit/ScreenHeader.svelte';
  import Section from '../kit/Section.svelte';
  import Tabs from '../kit/Tabs.svelte';
  import { useApp } from '../state/app';
  import type { Telemetry } from '../state/telemetry/telemetry.svelte';
  import { watchTraces } from '../state/telemetry/watch-traces.svelte';
  import Breakdown from './Breakdown.svelte';
  import Chart from './Chart.svelte';
  import { formatAssessment, listMeasures } from './measures';
  import Objectives from './Objectives.svelte';
  import PollWhileVisible from './PollWhileVisible.svelte';
  import ServerState from './ServerState.svelte';

  const { telemetry }: { telemetry: Telemetry } = $props();
  const { store, activity, preferences } = useApp();
  const HOURS = { '15 minutes': 0.25, hour: 1, '24 hours': 24, '7 days': 168, '30 days': 720 };
  const INTERVAL_COUNT = 30;
  const SOURCES = ['Real models', 'Simulator'] as const;
  let hours = $state(1);
  let chosen = $state<(typeof SOURCES)[number]>();

  const period = watchTraces(activity, async () => {
    const to = Date.now();
    const from = to - hours * 3_600_000;
    return { from, to, all: await store.turns.since(from) };
  });
  const { from, to, all } = $derived(period.value ?? { from: 0, to: 0, all: [] });
  const hasOnlySimulated = $derived(all.length > 0 && all.every(({ simulated }) => simulated));
  const source = $derived(chosen ?? (hasOnlySimulated ? 'Simulator' : 'Real models'));
  const isSimulated = $derived(source === 'Simulator');
  const turns = $derived(all.filter(({ simulated }) => simulated === isSimulated));
  const intervals = $derived(groupByInterval(turns, from, to, INTERVAL_COUNT));
  const assessments = $derived(
    assessObjectives(
      {
        turns: turns.filter(({ at }) => at > Date.now() - WINDOW_MS),
        checks: telemetry.server.listRecentChecks(isSimulated),
      },
      preferences.telemetry.thresholds,
    ),
  );
  const alerts = $derived(assessments.filter(isAlert));

  $effect(() => {
    if (period.value && !isSimulated) activity.setAlerts(alerts);
  });
</script>

<PollWhileVisible server={telemetry.server} />
<ScreenHeader title="Monitor">
  <select aria-label="Period" bind:value={hours}>
    {#each Object.entries(HOURS) as [name, value] (name)}<option {value}>Last {name}</option>{/each}
  </select>
  <Button
    icon={Download}
    label="Save these traces as OTLP"
    disabled={turns.length === 0}
    onclick={() => telemetry.traceExport.download(turns.map(({ id }) => id))}
  />
</ScreenHeader>

<div class="scroll">
  <Section>
    <Tabs label="Figures of" tabs={SOURCES} bind:current={() => source, (tab) => (chosen = tab)} />
    {#if period.error}<Notice tone="bad">
        <p>The traces could not be read: {period.error}</p>
      </Notice>{/if}
    {#if isSimulated}<Notice>
        <p>These figures come from a script, and say nothing about a real model.</p>
      </Notice>{/if}
    <div role="status" aria-label="Alerts" class:unseen={alerts.length === 0}>
      {#if alerts.length > 0}
        <Notice tone={alerts.some(({ status }) => status === 'critical') ? 'bad' : 'warn'}>
          <p>
            {alerts
              .map((alert) => `${alert.title}: ${formatAssessment(alert)} (${alert.status}).`)
              .join(' ')}
          </p>
        </Notice>
      {/if}
    </div>
    {#if turns.length > 0}
      <div class="charts">
        {#each listMeasures(turns) as measure (measure.title)}<Chart
            {measure}
            {turns}
            {intervals}
          />{/each}
      </div>
    {:else if period.value}
      <p class="muted">
        There has been no such turn in this period. Each turn adds its speed, tokens and failures
        here.
        {#if all.length > 0}The other tab has {countOf(all.length, 'turn')}.{:else}<a href="#/">
            Ask a model something.
          </a>{/if}
      </p>
    {/if}
  </Section>
  <Objectives {assessments} />
  <ServerState server={telemetry.server} />
  {#if turns.length > 0}<Breakdown {turns} />{/if}
</div>

<style>
  select {
    width: auto;
  }

  .scroll {
    position: relative;
    overflow-y: auto;
  }

  .charts {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(min(320px, 100%), 1fr));
    gap: 12px;
  }
</style>
