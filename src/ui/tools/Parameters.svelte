<script lang="ts">
  import type { JsonObject } from '../../formats/json';
  import { readJsonObject } from '../../formats/read-json';
  import { explainViolations } from '../../formats/schema-violation';
  import { adaptSchema } from '../../models/ollama/schema';
  import type { Tool } from '../../tools/tool';
  import { withDraft, type Entry } from '../../workbench/library/library';
  import { afterTyping } from '../kit/after-typing';
  import CodeEditor from '../kit/CodeEditor.svelte';
  import Section from '../kit/Section.svelte';
  import Tabs from '../kit/Tabs.svelte';
  import Warnings from '../kit/Warnings.svelte';
  import { useApp } from '../state/app';
  import ParameterTable from './ParameterTable.svelte';

  interface Props {
    entry: Entry<Tool>;
    onchange: (changes: Partial<Tool>, from: Entry<Tool>) => void;
  }

  const { entry, onchange }: Props = $props();
  const app = useApp();
  const schema = $derived(entry.definition.parameters);
  const draft = $derived(entry.draft?.parameters);
  const VIEWS = ['Table', 'JSON Schema'] as const;
  let chosenView = $state<(typeof VIEWS)[number]>();
  const view = $derived(chosenView ?? (draft === undefined ? 'Table' : 'JSON Schema'));
  let errors = $state.raw<string[]>([]);

  /** The text that produced the schema, kept so that it is not reformatted while the user types. */
  let typed = $state.raw<{ text: string; schema: JsonObject }>();
  const text = $derived(
    draft ?? (typed?.schema === schema ? typed.text : JSON.stringify(schema, null, 2)),
  );

  const mark = $derived.by(() => {
    const read = draft === undefined ? undefined : readJsonObject(draft, 'The schema');
    if (!read || read.ok) return undefined;
    const line = Number(/line (\d+)/.exec(read.message)?.[1]) || undefined;
    return { line, message: `${read.message}. The last valid schema stays in use.` };
  });

  function accept(parameters: JsonObject): void {
    onchange({ parameters }, withDraft(entry, 'parameters', undefined));
  }

  function setText(text: string): void {
    chosenView = 'JSON Schema';
    const read = readJsonObject(text, 'The schema');
    if (!read.ok) return onchange({}, withDraft(entry, 'parameters', text));
    typed = { text, schema: read.value };
    accept(read.value);
  }

  $effect(() => {
    const checked = schema;
    return afterTyping(
      async () => (await app.sandbox()).validateSchema(checked),
      (result) =>
        (errors = result.ok
          ? explainViolations(result.value, checked, 'The schema')
          : [result.error.message]),
    );
  });
</script>

<Section title="Parameters">
  {#snippet aside()}<Tabs
      small
      label="Parameters as"
      tabs={VIEWS}
      bind:current={() => view, (chosen) => (chosenView = chosen)}
    />{/snippet}
  {#if view === 'Table'}
    <ParameterTable {schema} onchange={accept} />
  {:else}
    <div class="json">
      <CodeEditor label="JSON Schema" language="json" {text} {mark} onchange={setText} />
    </div>
  {/if}
  <Warnings
    warnings={[
      ...errors.map((error) => `Not valid JSON Schema: ${error}`),
      ...adaptSchema(schema).warnings,
    ]}
  />
</Section>

<style>
  .json {
    display: flex;
    height: 230px;
    overflow: hidden;
    border: 1px solid var(--edge);
    border-radius: var(--radius);
  }
</style>
