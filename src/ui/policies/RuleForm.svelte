<script lang="ts">
  import Choice from '../kit/Choice.svelte';
  import Section from '../kit/Section.svelte';
  import TextField from '../kit/TextField.svelte';
  import { useApp } from '../state/app';
  import ChangesForm from './ChangesForm.svelte';
  import ConditionForm from './ConditionForm.svelte';
  import { listFieldLabels } from './field-labels';
  import { listArgumentNames, type FormProps } from './policy-fields';

  const { fields, set, errorAt }: FormProps = $props();
  const list = $props.id();
  const { library } = useApp();
  const tools = $derived(library.tools.map(({ definition }) => definition));
  const argumentNames = $derived(listArgumentNames(fields, tools));
  const names = $derived({
    tools: tools.map(({ name }) => name),
    arguments: argumentNames,
    fields: listFieldLabels(fields.points, argumentNames),
  });

  const ACTIONS = {
    deny: 'deny',
    redact: 'redact',
    transform: 'transform',
    ask: 'ask',
    audit: 'audit',
    allow: 'allow',
  };
</script>

<Section title="When">
  <ConditionForm
    fields={fields.condition}
    path="condition"
    {list}
    {names}
    {errorAt}
    onchange={(condition) => set({ condition })}
  />
  <datalist id={list}>
    {#each Object.keys(names.fields) as value (value)}<option {value}></option>{/each}
  </datalist>
</Section>

<Section title="Then">
  <div class="pair">
    <Choice
      label="Action"
      options={ACTIONS}
      bind:value={() => fields.action, (action) => set({ action })}
    />
    <TextField
      label="Reason"
      hint="For a denied call, the model reads it too."
      bind:value={() => fields.reason, (reason) => set({ reason })}
    />
  </div>
  <ChangesForm {fields} {set} {errorAt} {list} />
</Section>
