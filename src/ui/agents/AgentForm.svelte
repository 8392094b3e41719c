<script lang="ts">
  import type { Agent } from '../../scenarios/scenario';
  import type { RenderedTemplates } from '../../scenarios/templates';
  import Choice from '../kit/Choice.svelte';
  import MultiSelect from '../kit/MultiSelect.svelte';
  import { toOptions } from '../kit/options';
  import Section from '../kit/Section.svelte';
  import TextArea from '../kit/TextArea.svelte';
  import TextField from '../kit/TextField.svelte';
  import Sampling from '../model-options/Sampling.svelte';
  import ThinkingField from '../model-options/ThinkingField.svelte';
  import { useApp } from '../state/app';
  import { omitIfEmpty, type Form } from './form';
  import Variables from './Variables.svelte';

  const {
    value: agent,
    set,
    errorAt,
    speech,
  }: Form<Agent> & { speech?: RenderedTemplates } = $props();
  const { library, connection } = useApp();
  const tools = $derived(library.tools.map(({ definition }) => definition));
  const models = $derived([...connection.models.map(({ name }) => name), agent.model ?? []].flat());
  const hasOwnTools = $derived(!!(agent.tools ?? agent.tool_tags));

  const TEMPLATES = [
    {
      key: 'prompt',
      label: 'Prompt',
      hint: 'A Jinja template, like the greetings. {{ name }} is a variable.',
    },
    {
      key: 'greeting',
      label: 'Greeting',
      hint: 'Said at the start of a chat, and after an announced handoff.',
    },
    {
      key: 'return_greeting',
      label: 'Return greeting',
      hint: 'Replaces the greeting if the agent has spoken before.',
    },
  ] as const;

  function setVoice(changes: Agent['voice']): void {
    set({ voice: { ...agent.voice, ...changes } });
  }
</script>

<Section>
  <TextField
    label="Name"
    mono
    error={errorAt('name')}
    bind:value={() => agent.name, (name) => set({ name })}
  />
  <TextArea
    label="Description"
    hint="Other agents read this to know when to hand over."
    bind:value={() => agent.description ?? '', (text) => set({ description: text || undefined })}
  />
  {#each TEMPLATES as { key, ...field } (key)}
    {@const rendered = speech?.[key]}
    <TextArea
      {...field}
      mono
      tall={key === 'prompt'}
      error={agent[key] !== undefined && rendered?.ok === false ? rendered.message : undefined}
      bind:value={() => agent[key] ?? '', (text) => set({ [key]: text || undefined })}
    />
  {/each}
  <Variables bind:value={() => agent.template_vars, (template_vars) => set({ template_vars })} />
</Section>

<Section title="Tools and policies">
  <label class="line">
    <input
      type="checkbox"
      bind:checked={
        () => hasOwnTools, (on) => set({ tools: on ? [] : undefined, tool_tags: undefined })
      }
    />
    Use the agent's own tools instead of the chat's
  </label>
  {#if hasOwnTools}
    <MultiSelect
      label="Tools by name"
      options={tools.map(({ name }) => name)}
      bind:value={() => agent.tools ?? [], (tools) => set({ tools })}
    />
    <MultiSelect
      label="Tools by tag"
      options={tools.flatMap(({ tags = [] }) => tags)}
      bind:value={
        () => agent.tool_tags ?? [],
        (tags) => set({ tools: agent.tools ?? [], tool_tags: omitIfEmpty(tags) })
      }
    />
  {/if}
  <MultiSelect
    label="Agent policies"
    hint="These apply in addition to the chat's policies."
    options={library.policies.map(({ definition }) => definition.id)}
    bind:value={() => agent.policies ?? [], (ids) => set({ policies: omitIfEmpty(ids) })}
  />
  <TextField
    label="Trigger"
    mono
    placeholder="handoff_billing"
    hint="Another agent hands over to this agent by calling a tool of this name."
    error={errorAt('trigger')}
    bind:value={() => agent.trigger ?? '', (text) => set({ trigger: text || undefined })}
  />
</Section>

<Section>
  <div class="pair">
    <Choice
      label="Model"
      options={{ '': "The chat's", ...toOptions(models) }}
      bind:value={() => agent.model ?? '', (name) => set({ model: name || undefined })}
    />
    <ThinkingField
      placeholder="The model's default"
      value={agent.think}
      onchange={(think) => set({ think })}
    />
    <TextField
      label="Voice"
      hint="For hands-free talk. If the speech engine lacks this voice, it picks one that it has."
      bind:value={() => agent.voice?.name ?? '', (text) => setVoice({ name: text || undefined })}
    />
    <TextField
      label="Speaking rate"
      placeholder="+0%"
      bind:value={() => agent.voice?.rate ?? '', (text) => setVoice({ rate: text || undefined })}
    />
  </div>
</Section>
<Sampling
  placeholder="The model's default"
  options={agent.options}
  onchange={(options) => set({ options })}
/>
