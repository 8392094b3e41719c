<script lang="ts">
  import { Plus } from 'lucide';
  import { FIELD_OPERATORS } from '../../policy/policy';
  import Button from '../kit/Button.svelte';
  import Choice from '../kit/Choice.svelte';
  import Field from '../kit/Field.svelte';
  import FormItem from '../kit/FormItem.svelte';
  import TextField from '../kit/TextField.svelte';
  import {
    BLANK_CONDITION,
    isGroup,
    withOperator,
    type ConditionFields,
    type Operator,
  } from './condition-fields';
  import ConditionForm from './ConditionForm.svelte';
  import type { FormProps } from './policy-fields';
  import SourceRequirementForm from './SourceRequirementForm.svelte';

  interface Props extends Pick<FormProps, 'errorAt'> {
    fields: ConditionFields;
    /** The condition's path in the policy. */
    path: string;
    /** The id of the `datalist` that suggests fields. */
    list: string;
    /** The names of the library's tools, and of the arguments and fields that the policy can meet. */
    names: { tools: string[]; arguments: string[]; fields: Record<string, string> };
    onchange: (fields: ConditionFields) => void;
  }

  const { fields, path, list, names, errorAt, onchange }: Props = $props();
  const { operator, parts } = $derived(fields);
  const isTest = $derived(FIELD_OPERATORS.some((one) => one === operator));
  const set = (changes: Partial<ConditionFields>): void => onchange({ ...fields, ...changes });

  const OPERATOR_LABELS: Record<Operator, string> = {
    equals: 'equals',
    contains: 'contains any of',
    not_in: 'is none of',
    greater_than: 'is greater than',
    matches: 'matches',
    wrong_source: 'an argument has the wrong source',
    not_succeeded: 'a tool has not succeeded yet',
    always: 'always',
    all: 'all of these',
    any: 'any of these',
    not: 'not this',
  };
  const HINTS: Partial<Record<Operator, string>> = {
    equals: '"12" is a text, and 12 a number.',
    contains: 'One on each line. Case is ignored.',
    not_in: 'One on each line.',
    greater_than: 'A number.',
    matches: 'A pattern in RE2. Start it with (?i) to ignore case.',
  };
</script>

<div class="test">
  {#if isTest}
    <Choice
      label="Look at"
      options={{
        ...names.fields,
        [fields.field]:
          names.fields[fields.field] ?? (fields.field ? 'the path in Field' : 'Choose…'),
      }}
      bind:value={() => fields.field, (field) => set({ field })}
    />
  {/if}
  <Choice
    label="Test"
    options={OPERATOR_LABELS}
    bind:value={() => operator, (chosen) => onchange(withOperator(fields, chosen))}
  />
  {#if isTest}
    <Field label="Value" hint={HINTS[operator]} error={errorAt(`${path}.${operator}`)}>
      {#snippet children(control)}
        <textarea
          {...control}
          class="mono"
          spellcheck="false"
          bind:value={() => fields.operand, (operand) => set({ operand })}></textarea>
      {/snippet}
    </Field>
    <TextField
      label="Field"
      mono
      {list}
      hint={path === 'condition'
        ? 'The same as a path, which you can edit. -1 is the last item, and * is any.'
        : undefined}
      error={errorAt(`${path}.field`)}
      bind:value={() => fields.field, (field) => set({ field })}
    />
  {:else if operator === 'not_succeeded'}
    <Choice
      label="Tool"
      options={Object.fromEntries(
        [fields.requiredTool, ...names.tools].map((name) => [name, name]),
      )}
      error={fields.requiredTool ? undefined : 'Choose a tool.'}
      bind:value={() => fields.requiredTool, (requiredTool) => set({ requiredTool })}
    />
  {/if}
</div>
{#if operator === 'wrong_source'}
  <SourceRequirementForm
    requirement={fields.requirement}
    argumentNames={names.arguments}
    onchange={(requirement) => set({ requirement })}
  />
{/if}
{#if isGroup(operator)}
  {#each parts as part, index (index)}
    <FormItem
      name="condition {index + 1}"
      onremove={parts.length > 1 ? () => set({ parts: parts.toSpliced(index, 1) }) : undefined}
    >
      <ConditionForm
        fields={part}
        path="{path}.{operator}{operator === 'not' ? '' : `.${index}`}"
        {list}
        {names}
        {errorAt}
        onchange={(changed) => set({ parts: parts.with(index, changed) })}
      />
    </FormItem>
  {/each}
  {#if operator !== 'not'}
    <div>
      <Button
        variant="quiet"
        icon={Plus}
        onclick={() => set({ parts: [...parts, BLANK_CONDITION] })}
      >
        Add a condition
      </Button>
    </div>
  {/if}
{/if}

<style>
  .test {
    display: grid;
    grid-template-columns: minmax(0, 3fr) minmax(0, 2fr);
    align-items: start;
    gap: 6px 12px;

    > :global(:nth-child(n + 3)) {
      grid-column: 1 / -1;
    }

    @media (width < 480px) {
      grid-template-columns: minmax(0, 1fr);
    }
  }
</style>
