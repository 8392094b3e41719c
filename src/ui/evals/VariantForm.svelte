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

  /** The default agent, the enabled agents and the enabled scenarios, each with the settings that select it. */
  const choices = $derived<{ key: string; label: string; settings: Variant }[]>([
    { key: '', label: 'The default agent', settings: {} },
    ...library.agents
      .filter(({ enabled }) => enabled)
      .map(({ definition: { name } }) => ({
        key: `agent ${name}`,
        label: name,
        settings: { agent: name },
      })),
    ...library.scenarios
      .filter(({ enabled }) => enabled)
      .map(({ definition: { name } }) => ({
        key: `scenario ${name}`,
        label: `${name} (scenario)`,
        settings: { scenario: name },
      })),
  ]);
  const chosen = $derived(
    choices.find(({ settings }) => settings.agent === agent && settings.scenario === scenario),
  );

  function choose(chosenKey: string): void {
    const settings = choices.find(({ key }) => key === chosenKey)?.settings;
    onchange({ agent: undefined, scenario: undefined, ...settings });
  }

  function setRewordedTools(names: string[]): void {
    const findDescription = (name: string): string =>
      descriptions[name] ?? tools.find((tool) => tool.name === name)?.description ?? '';
    onchange({
      descriptions: Object.fromEntries(names.map((name) => [name, findDescription(name)])),
    });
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
    options={Object.fromEntries(choices.map(({ key, label }) => [key, label]))}
    bind:value={() => chosen?.key ?? '', choose}
  />
  <Choice
    label="Calls"
    options={CALL_MODE_LABELS}
    bind:value={() => variant.calls ?? 'native', (calls) => onchange({ calls })}
  />
  <NumberField
    label="Temperature"
    placeholder="The model's default"
    min={0}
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
  bind:value={() => Object.keys(descriptions), setRewordedTools}
/>
{#each Object.entries(descriptions) as [name, description] (name)}
  <TextArea
    label="Description of {name}"
    bind:value={
      () => description, (typed) => onchange({ descriptions: { ...descriptions, [name]: typed } })
    }
  />
{/each}
