<script lang="ts">
  import type { Json, JsonObject } from '../../formats/json';
  import Field from '../kit/Field.svelte';
  import NumberField from '../kit/NumberField.svelte';
  import Section from '../kit/Section.svelte';

  interface Props {
    options?: JsonObject;
    /** What holds where nothing is set. */
    placeholder: string;
    onchange: (options: JsonObject) => void;
  }

  const { options = {}, placeholder, onchange }: Props = $props();

  const SAMPLING = [
    { key: 'temperature', label: 'Temperature', least: 0 },
    { key: 'seed', label: 'Seed', whole: true },
    { key: 'num_ctx', label: 'Context length (num_ctx)', least: 1, whole: true },
    { key: 'num_predict', label: 'Reply length (num_predict)', least: -1, whole: true },
    { key: 'top_p', label: 'Top p', least: 0, most: 1 },
    { key: 'top_k', label: 'Top k', least: 0, whole: true },
    { key: 'min_p', label: 'Min p', least: 0, most: 1 },
    { key: 'repeat_penalty', label: 'Repeat penalty', least: 0 },
  ];

  function set(key: string, value: Json | undefined): void {
    const others = Object.entries(options).filter(([other]) => other !== key);
    onchange(Object.fromEntries(value === undefined ? others : [...others, [key, value]]));
  }

  function setStops(text: string): void {
    const stops = text.split('\n').filter(Boolean);
    set('stop', stops.length > 0 ? stops : undefined);
  }

  const stops = $derived([options.stop ?? []].flat().filter((stop) => typeof stop === 'string'));
</script>

<Section title="Sampling">
  <div class="columns">
    {#each SAMPLING as { key, ...field } (key)}
      {@const value = options[key]}
      <NumberField
        {...field}
        {placeholder}
        value={typeof value === 'number' ? value : undefined}
        onchange={(number) => set(key, number)}
      />
    {/each}
  </div>
  <Field label="End the reply at" hint="One sequence on each line.">
    {#snippet children(control)}
      <textarea
        {...control}
        class="mono"
        value={stops.join('\n')}
        onchange={({ currentTarget }) => setStops(currentTarget.value)}></textarea>
    {/snippet}
  </Field>
</Section>
