<script lang="ts">
  import { POINTS, type Point } from '../../agent';
  import { describePolicy } from '../../policy/describe';
  import { TIMEOUT_MS, TOOL_POINTS, type Policy } from '../../policy/policy';
  import Choice from '../kit/Choice.svelte';
  import NumberField from '../kit/NumberField.svelte';
  import Section from '../kit/Section.svelte';
  import TextField from '../kit/TextField.svelte';
  import DeciderForm from './DeciderForm.svelte';
  import { FIELD_LABELS } from './field-labels';
  import type { PolicyFields } from './policy-fields';
  import RuleForm from './RuleForm.svelte';

  interface Props {
    fields: PolicyFields;
    policy: Policy;
    errorAt: (path: string) => string | undefined;
    onchange: (fields: PolicyFields) => void;
  }

  const { fields, policy, errorAt, onchange }: Props = $props();
  const set = (changes: Partial<PolicyFields>): void => onchange({ ...fields, ...changes });
  const sentence = $derived(
    describePolicy(policy, FIELD_LABELS).replace(/^(?!https?:)./, (first) => first.toUpperCase()),
  );

  const TYPES = { dsl: 'Rule', script: 'Script', http: 'HTTP server', opa: 'OPA server' };
  const POINT_LABELS: Record<Point, [string, string]> = {
    input: ['Input', 'before each request'],
    tool_call: ['Tool call', 'before a tool runs'],
    output: ['Output', 'before a reply is shown'],
    tool_result: ['Tool result', 'before it is used'],
    host_call: ['Host call', 'before a tool uses host'],
    handoff: ['Handoff', 'to another agent'],
  };
</script>

<Section>
  <p class="sentence" role="note" aria-label="In words">{sentence}.</p>
  <div class="pair">
    <TextField
      label="Name"
      mono
      error={errorAt('id')}
      bind:value={() => fields.id, (id) => set({ id })}
    />
    <Choice
      label="Kind"
      options={policy.type === 'rego' ? { rego: `Rego bundle: ${policy.entrypoint}` } : TYPES}
      bind:value={() => fields.type, (type) => set({ type })}
    />
  </div>
</Section>

<Section title="Applies to">
  <div class="pair">
    {#each POINTS as point (point)}
      {@const others = fields.points.filter((other) => other !== point)}
      <label class="line">
        <input
          type="checkbox"
          bind:checked={
            () => fields.points.includes(point),
            (on) => set({ points: on ? [...others, point] : others })
          }
        />
        <span class="grow">
          {POINT_LABELS[point][0]} <span class="muted">{POINT_LABELS[point][1]}</span>
        </span>
      </label>
    {/each}
  </div>
  {#if errorAt('applies_to')}<p class="small bad">{errorAt('applies_to')}</p>{/if}
  {#if fields.points.some((point) => TOOL_POINTS.includes(point))}
    <TextField
      label="Only these tools"
      mono
      hint="Names with commas between them. Leave it empty for every tool."
      bind:value={() => fields.tools, (tools) => set({ tools })}
    />
  {/if}
</Section>

{#if fields.type === 'dsl'}<RuleForm {fields} {set} {errorAt} />{:else}<DeciderForm
    {fields}
    {set}
    {errorAt}
  />{/if}

{#if fields.type !== 'dsl' || fields.action === 'redact' || fields.action === 'transform'}
  <Section>
    <div class="pair">
      <Choice
        label="If the policy cannot be evaluated"
        options={{ deny: 'Block', allow: 'Continue with a warning' }}
        bind:value={() => fields.onError, (onError) => set({ onError })}
      />
      {#if fields.type !== 'dsl'}
        <NumberField
          label="Time-out, in ms"
          integer
          min={1}
          max={TIMEOUT_MS.max}
          placeholder={String(TIMEOUT_MS.default)}
          value={fields.timeoutMs}
          onchange={(timeoutMs) => set({ timeoutMs })}
        />
      {/if}
    </div>
  </Section>
{/if}

<style>
  .sentence {
    padding: 8px 12px;
    border-radius: var(--radius);
    background: var(--fill);
    font-size: 0.9375rem;
    overflow-wrap: anywhere;
  }
</style>
