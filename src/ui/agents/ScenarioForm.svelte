<script lang="ts">
  import { Plus } from 'lucide';
  import type { Scenario } from '../../scenarios/scenario';
  import Button from '../kit/Button.svelte';
  import Choice from '../kit/Choice.svelte';
  import FormItem from '../kit/FormItem.svelte';
  import MultiSelect from '../kit/MultiSelect.svelte';
  import { toOptions } from '../kit/options';
  import Section from '../kit/Section.svelte';
  import TextArea from '../kit/TextArea.svelte';
  import TextField from '../kit/TextField.svelte';
  import { useApp } from '../state/app';
  import EdgeForm from './EdgeForm.svelte';
  import { createSubform, HANDOFF_KINDS, omitIfEmpty, type Form } from './form';
  import OverrideForm from './OverrideForm.svelte';
  import Variables from './Variables.svelte';

  /** `names` lists the scenario's agents. */
  const { value: scenario, set, errorAt, names }: Form<Scenario> & { names: string[] } = $props();
  const { library } = useApp();
  const {
    handoffs = [],
    generic_handoff: generic = {},
    agent_overrides: overrides = {},
  } = $derived(scenario);

  function addEdge(): void {
    const [from = '', to = from] = names;
    set({ handoffs: [...handoffs, { from, to }] });
  }

  const setGeneric = (changes: typeof generic): void =>
    set({ generic_handoff: { ...generic, ...changes } });
</script>

<Section>
  <TextField
    label="Name"
    mono
    error={errorAt('name')}
    bind:value={() => scenario.name, (name) => set({ name })}
  />
  <TextArea
    label="Description"
    bind:value={() => scenario.description ?? '', (text) => set({ description: text || undefined })}
  />
  <MultiSelect
    label="Scenario agents"
    hint="Leave empty to include every enabled agent."
    options={library.agents.map(({ definition }) => definition.name)}
    bind:value={() => scenario.agents ?? [], (agents) => set({ agents })}
  />
  <Choice
    label="Start agent"
    options={{ '': 'The first', ...toOptions([...names, scenario.start_agent ?? []].flat()) }}
    bind:value={() => scenario.start_agent ?? '', (name) => set({ start_agent: name || undefined })}
  />
  <Variables bind:value={() => scenario.template_vars, (template_vars) => set({ template_vars })} />
</Section>

<Section title="Handoffs">
  {#each handoffs as edge, index (index)}
    <FormItem
      name="handoff {index + 1}"
      onremove={() => set({ handoffs: handoffs.toSpliced(index, 1) })}
    >
      <EdgeForm
        {names}
        {...createSubform(`handoffs.${index}`, errorAt, edge, (changed) =>
          set({ handoffs: handoffs.with(index, changed) }),
        )}
      />
    </FormItem>
  {/each}
  <div>
    <Button icon={Plus} disabled={names.length < 2} onclick={addEdge}>Add a handoff</Button>
  </div>
  <label class="line">
    <input
      type="checkbox"
      bind:checked={() => generic.enabled ?? false, (enabled) => setGeneric({ enabled })}
    />
    Agents may also hand over where no handoff is listed
  </label>
  {#if generic.enabled}
    <MultiSelect
      label="Only to"
      hint="Leave empty to allow every agent of the scenario."
      options={names}
      bind:value={
        () => generic.allowed_targets ?? [],
        (names) => setGeneric({ allowed_targets: omitIfEmpty(names) })
      }
    />
    <Choice
      label="Kind of unlisted handoffs"
      options={HANDOFF_KINDS}
      bind:value={
        () => generic.default_type ?? 'announced', (default_type) => setGeneric({ default_type })
      }
    />
  {/if}
</Section>

<Section title="Agent overrides">
  {#if scenario.agent_defaults}
    <FormItem name="changes to every agent" onremove={() => set({ agent_defaults: undefined })}>
      <h3>Every agent</h3>
      <OverrideForm
        {...createSubform('agent_defaults', errorAt, scenario.agent_defaults, (agent_defaults) =>
          set({ agent_defaults }),
        )}
      />
    </FormItem>
  {/if}
  {#each Object.entries(overrides) as [name, override] (name)}
    {@const others = Object.fromEntries(
      Object.entries(overrides).filter(([other]) => other !== name),
    )}
    <FormItem name="changes to {name}" onremove={() => set({ agent_overrides: others })}>
      <h3>{name}</h3>
      <OverrideForm
        {...createSubform(`agent_overrides.${name}`, errorAt, override, (changed) =>
          set({ agent_overrides: { ...overrides, [name]: changed } }),
        )}
      />
    </FormItem>
  {/each}
  <div class="line wrap">
    {#if !scenario.agent_defaults}<Button icon={Plus} onclick={() => set({ agent_defaults: {} })}>
        Every agent
      </Button>{/if}
    {#each names.filter((name) => !Object.hasOwn(overrides, name)) as name (name)}
      <Button icon={Plus} onclick={() => set({ agent_overrides: { ...overrides, [name]: {} } })}>
        <span class="clip">{name}</span>
      </Button>
    {/each}
  </div>
</Section>
