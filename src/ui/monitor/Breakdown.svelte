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

  /** Agents can answer one turn with several models. */
  const byRequest = $derived(
    turns.flatMap((turn) =>
      turn.requests.map((request) => ({ ...turn, model: request.model, requests: [request] })),
    ),
  );

  const spread = (samples: Samples, format = formatDuration): string =>
    [50, 95].map((percent) => formatOptional(percentile(samples, percent), format)).join(' / ');

  const range = (samples: Samples): string =>
    [percentile(samples, 0), mean(samples), percentile(samples, 100)]
      .map((ms) => formatOptional(ms, formatDuration))
      .join(' / ');

  function failures(items: { error?: string }[]): string {
    const kinds = groupBy(items.filter(hasFailed), ({ error = '' }) => error);
    return kinds.map(([kind, { length }]) => `${length} ${kind}`).join(', ') || '0';
  }
</script>

{#snippet tokens(own: TurnSummary[])}
  <td>
    {formatOptional(sum(SAMPLES.inputTokens(own)))} / {formatOptional(
      sum(SAMPLES.outputTokens(own)),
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
    {#snippet cells([model, own])}
      {@const requests = own.flatMap(({ requests }) => requests)}
      <td><code>{model}</code></td>
      <td>{requests.length}</td>
      <td>{spread(SAMPLES.firstToken(own))}</td>
      <td>{spread(SAMPLES.rate(own), formatNumber)}</td>
      {@render tokens(own)}
      <td>{failures(requests)}</td>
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
      <td>{spread(calls.map(({ ms, error }) => (error ? undefined : ms)))}</td>
      <td>{calls.filter(({ error }) => error === 'denied').length}</td>
      <td>{failures(calls)}</td>
    {/snippet}
  </Table>
</Section>

<Section title="By chat">
  <Table
    label="Figures by chat"
    columns={[
      'Chat',
      'Turns',
      'In all',
      'Latency, least / mean / most',
      'Request, least / mean / most',
      'Calls',
      'Tokens in / out',
    ]}
    rows={groupBy(turns.toReversed(), ({ chat }) => chat)}
    empty="There has been no turn."
  >
    {#snippet cells([id, own])}
      <td>
        <a href={toHref({ screen: 'chat', id })}>
          {#await store.chat(id)}A chat{:then chat}{chat?.title ?? 'A chat'}{/await}
        </a>
      </td>
      <td>{own.length}</td>
      <td>{formatOptional(sum(own.map(({ ms }) => ms)), formatDuration)}</td>
      <td>{range(SAMPLES.latency(own))}</td>
      <td>{range(SAMPLES.request(own))}</td>
      <td>{SAMPLES.call(own).length}</td>
      {@render tokens(own)}
    {/snippet}
  </Table>
</Section>
