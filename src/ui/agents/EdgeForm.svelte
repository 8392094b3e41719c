<script lang="ts">
  import type { HandoffEdge } from '../../scenarios/scenario';
  import Choice from '../kit/Choice.svelte';
  import { toOptions } from '../kit/options';
  import TextArea from '../kit/TextArea.svelte';
  import TextField from '../kit/TextField.svelte';
  import { HANDOFF_KINDS, type Form } from './form';

  const { value: edge, set, errorAt, names }: Form<HandoffEdge> & { names: string[] } = $props();
</script>

<div class="columns top">
  <Choice
    label="From"
    options={toOptions([...names, edge.from])}
    bind:value={() => edge.from, (from) => set({ from })}
  />
  <Choice
    label="To"
    options={toOptions([...names, edge.to])}
    bind:value={() => edge.to, (to) => set({ to })}
  />
  <TextField
    label="Handoff tool"
    mono
    placeholder="handoff_to_agent"
    error={errorAt('tool')}
    bind:value={() => edge.tool ?? '', (text) => set({ tool: text || undefined })}
  />
  <Choice
    label="Kind"
    options={HANDOFF_KINDS}
    bind:value={() => edge.type ?? 'announced', (type) => set({ type })}
  />
</div>
<TextArea
  label="When"
  bind:value={
    () => edge.handoff_condition ?? '', (text) => set({ handoff_condition: text || undefined })
  }
/>
<label class="line">
  <input
    type="checkbox"
    bind:checked={() => edge.share_context ?? true, (share_context) => set({ share_context })}
  />
  Share the context
</label>

<style>
  .top {
    align-items: start;
  }
</style>
