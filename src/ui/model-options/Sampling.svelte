<script lang="ts">
  import type { Json, JsonObject } from '../../formats/json';
  import Field from '../kit/Field.svelte';
  import NumberField from '../kit/NumberField.svelte';
  import Section from '../kit/Section.svelte';

  interface Props {
    options?: JsonObject;
    /** Describes the default, in a field that is not set. */
    placeholder: string;
    onchange: (options: JsonObject) => void;
  }

  const { options = {}, placeholder, onchange }: Props = $props();

  const SAMPLING = [
    { key: 'temperature', label: 'Temperature', min: 0 },
    { key: 'seed', label: 'Seed', integer: true },
    { key: 'num_ctx', label: 'Context length (num_ctx)', min: 1, integer: true },
    { key: 'num_predict', label: 'Reply length (num_predict)', min: -1, integer: true },
    { key: 'top_p', label: 'Top p', min: 0, max: 1 },
    { key: 'top_k', label: 'Top k', min: 0, integer: true },
    { key: 'min_p', label: 'Min p', min: 0, max: 1 },
    { key: 'repeat_penalty', label: 'Repeat penalty', min: 0 },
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
