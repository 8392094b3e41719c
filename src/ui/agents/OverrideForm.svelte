<script lang="ts">
  import type { Override } from '../../scenarios/scenario';
  import { useApp } from '../app';
  import Names from '../kit/Names.svelte';
  import TextArea from '../kit/TextArea.svelte';
  import { unlessEmpty, type Form } from './form';
  import Variables from './Variables.svelte';

  const { value, set }: Form<Override> = $props();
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
<Names
  label="Further tools"
  options={library.tools.map(({ definition }) => definition.name)}
  bind:value={() => value.add_tools ?? [], (names) => set({ add_tools: unlessEmpty(names) })}
/>
<Variables bind:value={() => value.template_vars, (template_vars) => set({ template_vars })} />
