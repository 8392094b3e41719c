<script lang="ts">
  import type { AgentOverride } from '../../scenarios/scenario';
  import MultiSelect from '../kit/MultiSelect.svelte';
  import TextArea from '../kit/TextArea.svelte';
  import { useApp } from '../state/app';
  import { omitIfEmpty, type Form } from './form';
  import Variables from './Variables.svelte';

  const { value, set }: Form<AgentOverride> = $props();
  const { library } = useApp();
</script>

<TextArea
  label="Greeting"
  mono
  bind:value={() => value.greeting ?? '', (text) => set({ greeting: text || undefined })}
/>
<TextArea
  label="Return greeting"
  mono
  bind:value={
    () => value.return_greeting ?? '', (text) => set({ return_greeting: text || undefined })
  }
/>
<MultiSelect
  label="Additional tools"
  options={library.tools.map(({ definition }) => definition.name)}
  bind:value={() => value.add_tools ?? [], (names) => set({ add_tools: omitIfEmpty(names) })}
/>
<Variables bind:value={() => value.template_vars, (template_vars) => set({ template_vars })} />
