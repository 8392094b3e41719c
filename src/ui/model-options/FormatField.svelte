<script lang="ts">
  import { untrack } from 'svelte';
  import type { ReplyFormat } from '../../agent';
  import { readJsonObject } from '../../formats/read-json';
  import Field from '../kit/Field.svelte';

  const {
    format,
    onchange,
  }: { format: ReplyFormat | undefined; onchange: (format: ReplyFormat | undefined) => void } =
    $props();

  const EXAMPLE = {
    type: 'object',
    properties: { answer: { type: 'string' } },
    required: ['answer'],
  };
  let text = $state(
    untrack(() => JSON.stringify(typeof format === 'object' ? format : EXAMPLE, null, 2)),
  );
  const schema = $derived(readJsonObject(text, 'The schema'));

  function choose(kind: string): void {
    if (kind === 'schema') onchange(schema.ok ? schema.value : EXAMPLE);
    else onchange(kind === 'json' ? kind : undefined);
  }

  function setText(typed: string): void {
    text = typed;
    if (schema.ok) onchange(schema.value);
  }
</script>

<Field
  label="Reply format"
  hint={format ? 'A model that must reply in a format can seldom call tools.' : ''}
>
  {#snippet children(control)}
    <select
      {...control}
      bind:value={() => (typeof format === 'object' ? 'schema' : (format ?? 'text')), choose}
    >
      <option value="text">Text</option>
      <option value="json">Any JSON</option>
      <option value="schema">JSON that fits a schema</option>
    </select>
  {/snippet}
</Field>
{#if typeof format === 'object'}
  <Field
    label="Schema of the reply"
    error={schema.ok ? undefined : `${schema.message}. The last valid schema stays in use.`}
  >
    {#snippet children(control)}<textarea
        {...control}
        class="mono"
        spellcheck="false"
        bind:value={() => text, setText}></textarea>{/snippet}
  </Field>
{/if}
