<script lang="ts">
  import type { Point } from '../../agent';
  import Choice from '../kit/Choice.svelte';
  import Section from '../kit/Section.svelte';
  import TextField from '../kit/TextField.svelte';
  import { useApp } from '../state/app';
  import ChangesForm from './ChangesForm.svelte';
  import ConditionForm from './ConditionForm.svelte';
  import { listArgumentNames, type FormProps } from './policy-fields';

  const { fields, set, errorAt }: FormProps = $props();
  const list = $props.id();
  const { library } = useApp();
  const tools = $derived(library.tools.map(({ definition }) => definition));
  const names = $derived({
    tools: tools.map(({ name }) => name),
    arguments: listArgumentNames(fields, tools),
  });

  const ACTIONS = {
    deny: 'deny',
    redact: 'redact',
    transform: 'transform',
    ask: 'ask †',
    audit: 'audit',
    allow: 'allow',
  };
  const FIELDS: Record<Point, string[]> = {
    input: ['messages.-1.content', 'messages.*.content', 'messages.length'],
    tool_call: ['tool_name', 'arguments', 'metadata.remote_tool'],
    output: ['response.content'],
    tool_result: ['tool_name', 'result'],
    host_call: ['tool_name', 'function', 'arguments.url', 'arguments.method'],
    handoff: ['from_agent', 'to_agent'],
  };
  const FACTS = [
    'metadata.calls_in_turn',
    'metadata.calls_in_chat',
    'metadata.tools_called',
    'metadata.tools_succeeded',
    'metadata.has_read_outside',
  ];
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
    {#each new Set( [...fields.points.flatMap((point) => FIELDS[point]), ...names.arguments.map((name) => `arguments.${name}`), ...FACTS] ) as value (value)}<option
        {value}
      ></option>{/each}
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
