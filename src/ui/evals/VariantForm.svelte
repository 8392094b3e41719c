<script lang="ts">
  import type { Variant } from '../../evals/variant';
  import Choice from '../kit/Choice.svelte';
  import MultiSelect from '../kit/MultiSelect.svelte';
  import NumberField from '../kit/NumberField.svelte';
  import TextArea from '../kit/TextArea.svelte';
  import TextField from '../kit/TextField.svelte';
  import { CALL_MODE_LABELS } from '../model-options/call-modes';
  import { useApp } from '../state/app';

  interface Props {
    variant: Variant;
    tools: readonly { name: string; description?: string }[];
    onchange: (changes: Variant) => unknown;
  }

  const { variant, tools, onchange }: Props = $props();
  const { library } = useApp();
  const {
    agent,
    scenario,
    descriptions = {},
    options: { temperature, ...options } = {},
  } = $derived(variant);

  const speakers = $derived<[string, string, Variant][]>([
    ['', 'The default agent', {}],
    ...library.agents
      .filter(({ enabled }) => enabled)
      .map(({ definition: { name } }): [string, string, Variant] => [
        `agent ${name}`,
        name,
        { agent: name },
      ]),
    ...library.scenarios
      .filter(({ enabled }) => enabled)
      .map(({ definition: { name } }): [string, string, Variant] => [
        `scenario ${name}`,
        `${name} (scenario)`,
        { scenario: name },
      ]),
  ]);
  const speaker = $derived(
    speakers.find(([, , one]) => one.agent === agent && one.scenario === scenario)?.[0] ?? '',
  );

  function speak(wanted: string): void {
    onchange({
      agent: undefined,
      scenario: undefined,
      ...speakers.find(([key]) => key === wanted)?.[2],
    });
  }

  function reword(names: string[]): void {
    const wordsFor = (name: string): string =>
      descriptions[name] ?? tools.find((tool) => tool.name === name)?.description ?? '';
    onchange({ descriptions: Object.fromEntries(names.map((name) => [name, wordsFor(name)])) });
  }
</script>

<div class="pair">
  <TextField
    label="Name"
    placeholder="Optional"
    bind:value={() => variant.name ?? '', (name) => onchange({ name })}
  />
  <Choice
    label="Who answers"
    options={Object.fromEntries(speakers.map(([key, words]) => [key, words]))}
    bind:value={() => speaker, speak}
  />
  <Choice
    label="Calls"
    options={CALL_MODE_LABELS}
    bind:value={() => variant.calls ?? 'native', (calls) => onchange({ calls })}
  />
  <NumberField
    label="Temperature"
    placeholder="The model's"
    least={0}
    value={temperature as number | undefined}
    onchange={(temperature) =>
      onchange({ options: temperature === undefined ? options : { ...options, temperature } })}
  />
</div>
<TextArea
  label="System prompt"
  bind:value={() => variant.system ?? '', (system) => onchange({ system })}
/>
<MultiSelect
  label="Tools to reword"
  options={tools.map(({ name }) => name)}
  bind:value={() => Object.keys(descriptions), reword}
/>
{#each Object.entries(descriptions) as [name, words] (name)}
  <TextArea
    label="Description of {name}"
    bind:value={
      () => words, (typed) => onchange({ descriptions: { ...descriptions, [name]: typed } })
    }
  />
{/each}
