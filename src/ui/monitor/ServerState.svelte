<script lang="ts">
  import { countOf } from '../../formats/plural';
  import { MAX_RUNNING } from '../../models/server/queue';
  import { TELEMETRY_DEFAULTS, vramShare } from '../../telemetry/settings';
  import { sum } from '../../telemetry/statistics';
  import { formatBytes, formatDateTime, formatOptional } from '../kit/format';
  import Notice from '../kit/Notice.svelte';
  import NumberField from '../kit/NumberField.svelte';
  import Section from '../kit/Section.svelte';
  import Table from '../kit/Table.svelte';
  import { useApp } from '../state/app';
  import type { ServerWatch } from '../state/telemetry/server-watch.svelte';

  const { server }: { server: ServerWatch } = $props();
  const { connection, preferences } = useApp();
  const settings = $derived(preferences.telemetry);
  const { loaded } = $derived(server);
  const share = $derived(
    vramShare(sum((loaded ?? []).map(({ vramBytes }) => vramBytes)), settings),
  );
  const percent = (share: number): string => `${Math.round(share)}%`;
  const WARNING_PERCENT = 90;
</script>

<Section title="The server now">
  <p>
    {#if loaded}{countOf(loaded.length, 'model')} loaded.{:else if server.isUnreachable}<span
        class="bad"
      >
        The server does not report its loaded models.
      </span>{/if}
    This tab has {countOf(connection.load.running, 'request')} running and {connection.load.waiting} waiting.
  </p>
  {#if share !== undefined && share > WARNING_PERCENT}
    <Notice tone="warn">
      <p>
        Models take {percent(share)} of the graphics memory. Another model would push one out, or run
        slowly.
      </p>
    </Notice>
  {/if}
  {#if loaded?.length}
    <Table
      label="Loaded models"
      columns={[
        'Model',
        'Memory',
        'On the graphics card',
        'Share of graphics memory',
        'Context',
        'Stays until',
      ]}
      rows={loaded}
      empty=""
    >
      {#snippet cells({ name, simulated, bytes, vramBytes, contextLength, expiresAt })}
        <td><code>{name}</code>{simulated ? ' (simulated)' : ''}</td>
        <td>{formatOptional(bytes, formatBytes)}</td>
        <td>{formatOptional(vramBytes, formatBytes)}</td>
        <td>{formatOptional(vramShare(vramBytes, settings), percent)}</td>
        <td>{formatOptional(contextLength)}</td>
        <td>{formatOptional(expiresAt, formatDateTime)}</td>
      {/snippet}
    </Table>
  {/if}
  <div class="fields">
    <NumberField
      label="Graphics memory, in GiB"
      hint="A page cannot find this out."
      min={0.5}
      placeholder="Unknown"
      value={settings.vramGiB}
      onchange={(vramGiB) => preferences.setTelemetry({ vramGiB })}
    />
    <NumberField
      label="Seconds between polls"
      hint="0 switches polling off."
      integer
      min={0}
      max={3600}
      placeholder={String(TELEMETRY_DEFAULTS.pollSeconds)}
      value={settings.pollSeconds}
      onchange={(pollSeconds) => preferences.setTelemetry({ pollSeconds })}
    />
    <NumberField
      label="Requests at once"
      hint="Further requests wait in Paddock."
      integer
      min={1}
      max={MAX_RUNNING.max}
      placeholder={String(MAX_RUNNING.default)}
      value={settings.maxRequests}
      onchange={(maxRequests) => preferences.setTelemetry({ maxRequests })}
    />
  </div>
</Section>

<style>
  .fields {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(180px, 1fr));
    gap: 6px 12px;
  }
</style>
