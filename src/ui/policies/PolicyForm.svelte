<script lang="ts">
  import { POINTS } from '../../agent/guard';
  import type { Policy } from '../../policy/policy';
  import Field from '../kit/Field.svelte';
  import Notice from '../kit/Notice.svelte';
  import Section from '../kit/Section.svelte';
  import { fieldsOf, policyOf, type PolicyFields } from './policy-fields';

  const { policy, onchange }: { policy: Policy; onchange: (policy: Policy) => void } = $props();
  const id = $props.id();

  /** What was typed, which holds for as long as the policy is the one that it was typed over or made. */
  let typed = $state.raw<{ fields: PolicyFields; policy: Policy; error?: string }>();
  const { fields, error } = $derived(
    typed?.policy === policy ? typed : { fields: fieldsOf(policy), error: undefined },
  );

  function set(changes: Partial<PolicyFields>): void {
    const changed = { ...fields, ...changes };
    const read = policyOf(changed, policy);
    typed = read.ok
      ? { fields: changed, policy: read.value }
      : { fields: changed, policy, error: read.message };
    if (read.ok) onchange(read.value);
  }

  const POINT_WORDS = {
    input: ['Input', 'before each request to the model'],
    tool_call: ['Tool call', 'before a tool runs'],
    output: ['Output', 'before a reply is shown, which then does not stream'],
  };
  const FIELDS = {
    input: ['messages.-1.content', 'messages.*.content', 'messages.length'],
    tool_call: ['tool_name', 'arguments'],
    output: ['response.content'],
  };
  const OPERATOR_WORDS = {
    equals: ['equals', 'Write "12" for the text and 12 for the number.'],
    contains: ['contains any of', 'One on each line. Case is ignored.'],
    not_in: ['is none of', 'One on each line.'],
    greater_than: ['is greater than', 'A number.'],
    always: ['always', ''],
  };
</script>

<Section>
  <div class="columns">
    <Field label="Name">
      {#snippet children(control)}<input
          {...control}
          class="mono"
          bind:value={() => fields.id, (id) => set({ id })}
        />{/snippet}
    </Field>
    <Field label="Action">
      {#snippet children(control)}
        <select {...control} bind:value={() => fields.action, (action) => set({ action })}>
          <option>deny</option><option>allow</option>
        </select>
      {/snippet}
    </Field>
  </div>
  <Field label="Reason" hint="Shown in the transcript. For a denied call, the model reads it too.">
    {#snippet children(control)}<input
        {...control}
        bind:value={() => fields.reason, (reason) => set({ reason })}
      />{/snippet}
  </Field>
</Section>

<Section title="Applies to">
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
      <span>{POINT_WORDS[point][0]} <span class="muted">{POINT_WORDS[point][1]}</span></span>
    </label>
  {/each}
  {#if fields.points.includes('tool_call')}
    <Field
      label="Only these tools"
      hint="Names with commas between them. Leave it empty for every tool."
    >
      {#snippet children(control)}<input
          {...control}
          class="mono"
          bind:value={() => fields.tools, (tools) => set({ tools })}
        />{/snippet}
    </Field>
  {/if}
</Section>

<Section title="When">
  <div class="columns">
    {#if fields.operator !== 'always'}
      <Field
        label="Field"
        hint="A path such as arguments.city. In a list, -1 is the last item and * is any."
      >
        {#snippet children(control)}<input
            {...control}
            class="mono"
            list={id}
            bind:value={() => fields.field, (field) => set({ field })}
          />{/snippet}
      </Field>
      <datalist {id}>
        {#each fields.points.flatMap((point) => FIELDS[point]) as value (value)}<option {value}
          ></option>{/each}
      </datalist>
    {/if}
    <Field label="Test">
      {#snippet children(control)}
        <select {...control} bind:value={() => fields.operator, (operator) => set({ operator })}>
          {#each Object.entries(OPERATOR_WORDS) as [value, [words]] (value)}<option {value}>
              {words}
            </option>{/each}
        </select>
      {/snippet}
    </Field>
  </div>
  {#if fields.operator !== 'always'}
    <Field label="Value" hint={OPERATOR_WORDS[fields.operator][1]}>
      {#snippet children(control)}<textarea
          {...control}
          class="mono"
          bind:value={() => fields.operand, (operand) => set({ operand })}></textarea>{/snippet}
    </Field>
  {/if}
  {#if error}<Notice tone="bad" alert>
      <p>{error} The last valid policy stays in force.</p>
    </Notice>{/if}
</Section>

<style>
  .columns {
    display: grid;
    grid-template-columns: 2fr minmax(130px, 1fr);
    gap: 12px;
  }
</style>
