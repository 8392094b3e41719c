<script lang="ts">
  import {
    LEVELS,
    type Assessment,
    type ObjectiveStatus,
    type Thresholds,
  } from '../../telemetry/objectives';
  import Badge from '../kit/Badge.svelte';
  import Section from '../kit/Section.svelte';
  import Table from '../kit/Table.svelte';
  import { useApp } from '../state/app';
  import { formatAssessment } from './measures';

  const { assessments }: { assessments: Assessment[] } = $props();
  const { preferences } = useApp();
  const { thresholds = {} } = $derived(preferences.telemetry);
  const TONES: Partial<Record<ObjectiveStatus, 'warn' | 'bad'>> = {
    warning: 'warn',
    critical: 'bad',
  };

  function set(key: string, level: keyof Thresholds, input: HTMLInputElement): void {
    if (!input.reportValidity()) return;
    const changed = { ...thresholds[key], [level]: input.value ? input.valueAsNumber : undefined };
    void preferences.setTelemetry({ thresholds: { ...thresholds, [key]: changed } });
  }
</script>

<Section title="Objectives, over the last 15 minutes">
  <Table
    label="Objectives"
    columns={['Objective', 'Now', 'Samples', 'Status', 'Target', 'Warning', 'Critical']}
    rows={assessments}
    empty=""
  >
    {#snippet cells(assessment)}
      {@const { key, title, unit, defaults, samples, status } = assessment}
      <td>{title}</td>
      <td>{formatAssessment(assessment)}</td>
      <td>{samples}</td>
      <td><Badge tone={TONES[status]}>{status}</Badge></td>
      {#each LEVELS as level (level)}
        <td>
          <input
            type="number"
            min="0"
            max={unit === '%' ? 100 : undefined}
            step="any"
            aria-label="{title}: {level}"
            placeholder={status === 'not set' ? undefined : String(defaults[level])}
            value={thresholds[key]?.[level]}
            onchange={({ currentTarget }) => set(key, level, currentTarget)}
          />
          <span class="small unit">{unit}</span>
        </td>
      {/each}
    {/snippet}
  </Table>
  <p class="small">
    Alerts begin when you set a threshold. The objective's other thresholds then follow from it.
  </p>
</Section>

<style>
  input[type='number'] {
    width: 84px;
    min-height: 26px;
  }

  .unit {
    display: inline-block;
    width: 18px;
    text-align: start;
  }
</style>
