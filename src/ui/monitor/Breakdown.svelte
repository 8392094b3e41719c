<script lang="ts">
  import {
    groupBy,
    hasFailed,
    mean,
    percentile,
    SAMPLES,
    sum,
    type Samples,
  } from '../../telemetry/statistics';
  import type { TurnSummary } from '../../telemetry/summary';
  import { formatDuration, formatNumber, formatOptional } from '../kit/format';
  import Section from '../kit/Section.svelte';
  import Table from '../kit/Table.svelte';
  import { useApp } from '../state/app';
  import { toHref } from '../state/navigation/router.svelte';

  const { turns }: { turns: readonly TurnSummary[] } = $props();
  const { store } = useApp();

  /** Each request counts separately, because the agents of one turn may use different models. */
  const byRequest = $derived(
    turns.flatMap((turn) =>
      turn.requests.map((request) => ({ ...turn, model: request.model, requests: [request] })),
    ),
  );

  const formatPercentiles = (samples: Samples, format = formatDuration): string =>
    [50, 95].map((percent) => formatOptional(percentile(samples, percent), format)).join(' / ');

  const formatRange = (samples: Samples): string =>
    [percentile(samples, 0), mean(samples), percentile(samples, 100)]
      .map((ms) => formatOptional(ms, formatDuration))
      .join(' / ');

  function formatFailures(items: { error?: string }[]): string {
    const kinds = groupBy(items.filter(hasFailed), ({ error = '' }) => error);
    return kinds.map(([kind, { length }]) => `${length} ${kind}`).join(', ') || '0';
  }
</script>

{#snippet tokens(group: TurnSummary[])}
  <td>
    {formatOptional(sum(SAMPLES.inputTokens(group)))} / {formatOptional(
      sum(SAMPLES.outputTokens(group)),
    )}
  </td>
{/snippet}

<Section title="By model">
  <Table
    label="Figures by model"
    columns={[
      'Model',
      'Requests',
      'First token, P50 / P95',
      'Tokens a second, P50 / P95',
      'Tokens in / out',
      'Failures',
    ]}
    rows={groupBy(byRequest, ({ model }) => model)}
    empty="No model has been asked."
  >
    {#snippet cells([model, group])}
      {@const requests = group.flatMap(({ requests }) => requests)}
      <td><code>{model}</code></td>
      <td>{requests.length}</td>
      <td>{formatPercentiles(SAMPLES.firstToken(group))}</td>
      <td>{formatPercentiles(SAMPLES.rate(group), formatNumber)}</td>
      {@render tokens(group)}
      <td>{formatFailures(requests)}</td>
    {/snippet}
  </Table>
</Section>

<Section title="By tool">
  <Table
    label="Figures by tool"
    columns={['Tool', 'Calls', 'Time, P50 / P95', 'Denied', 'Failures']}
    rows={groupBy(
      turns.flatMap(({ calls }) => calls),
      ({ tool }) => tool,
    )}
    empty="No tool has been called."
  >
    {#snippet cells([tool, calls])}
      <td><code>{tool}</code></td>
      <td>{calls.length}</td>
      <td>{formatPercentiles(calls.map(({ ms, error }) => (error ? undefined : ms)))}</td>
      <td>{calls.filter(({ error }) => error === 'denied').length}</td>
      <td>{formatFailures(calls)}</td>
    {/snippet}
  </Table>
</Section>

<Section title="By chat">
  <Table
    label="Figures by chat"
    columns={[
      'Chat',
      'Turns',
      'Total time',
      'Latency, min / mean / max',
      'Request, min / mean / max',
      'Calls',
      'Tokens in / out',
    ]}
    rows={groupBy(turns.toReversed(), ({ chat }) => chat)}
    empty="There has been no turn."
  >
    {#snippet cells([id, group])}
      <td>
        <a href={toHref({ screen: 'chat', id })}>
          {#await store.chat(id)}A chat{:then chat}{chat?.title ?? 'A chat'}{/await}
        </a>
      </td>
      <td>{group.length}</td>
      <td>{formatOptional(sum(group.map(({ ms }) => ms)), formatDuration)}</td>
      <td>{formatRange(SAMPLES.latency(group))}</td>
      <td>{formatRange(SAMPLES.request(group))}</td>
      <td>{SAMPLES.call(group).length}</td>
      {@render tokens(group)}
    {/snippet}
  </Table>
</Section>
