<script lang="ts">
  import type { Json } from '../../agent/json';
  import { THINK_LEVELS, type Think } from '../../agent/model';
  import { LIMITS, type Limit } from '../../agent/settings';
  import { can } from '../../models/catalog';
  import Field from '../kit/Field.svelte';
  import NumberField from '../kit/NumberField.svelte';
  import Section from '../kit/Section.svelte';
  import FormatField from './FormatField.svelte';
  import type { Session } from './session.svelte';

  const { session }: { session: Session } = $props();
  const { settings } = $derived(session.chat);
  const thinks = $derived(!session.model || can(session.model, 'thinking'));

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

  const LIMIT_LABELS: [Limit, string][] = [
    ['maxSteps', 'Steps in a turn'],
    ['maxRepeats', 'Repeats of the same call'],
    ['resultChars', 'Characters of a result shown to the model'],
  ];

  const THINKING: [Think | undefined, string][] = [
    [undefined, "The model's default"],
    [true, 'On'],
    [false, 'Off'],
    ...THINK_LEVELS.map((level): [Think, string] => [level, `Effort: ${level}`]),
  ];

  function setOption(key: string, value: Json | undefined): void {
    const others = Object.entries(settings.options ?? {}).filter(([other]) => other !== key);
    session.configure({
      options: Object.fromEntries(value === undefined ? others : [...others, [key, value]]),
    });
  }

  function setStops(text: string): void {
    const stops = text.split('\n').filter(Boolean);
    setOption('stop', stops.length > 0 ? stops : undefined);
  }

  const stops = $derived(
    [settings.options?.stop ?? []].flat().filter((stop) => typeof stop === 'string'),
  );
</script>

<Section>
  <Field label="System prompt" hint="It takes the place of the model's own.">
    {#snippet children(control)}
      <textarea
        {...control}
        dir="auto"
        bind:value={() => settings.system ?? '', (system) => session.configure({ system })}
      ></textarea>
    {/snippet}
  </Field>
  <Field
    label="Thinking"
    hint={thinks ? '' : 'This model cannot think, so the choice is not sent.'}
  >
    {#snippet children(control)}
      <select
        {...control}
        onchange={({ currentTarget }) =>
          session.configure({ think: THINKING[currentTarget.selectedIndex]?.[0] })}
      >
        {#each THINKING as [think, label] (label)}<option selected={think === settings.think}>
            {label}
          </option>{/each}
      </select>
    {/snippet}
  </Field>
  <label class="line">
    <input
      type="checkbox"
      bind:checked={
        () => settings.dropThinking ?? false, (dropThinking) => session.configure({ dropThinking })
      }
    />
    Leave earlier thinking out of the history
  </label>
  <FormatField format={settings.format} onchange={(format) => session.configure({ format })} />
</Section>

<Section title="Sampling">
  <div class="grid">
    {#each SAMPLING as { key, ...field } (key)}
      {@const value = settings.options?.[key]}
      <NumberField
        {...field}
        value={typeof value === 'number' ? value : undefined}
        placeholder="The model's default"
        onchange={(number) => setOption(key, number)}
      />
    {/each}
  </div>
  <Field label="End the reply at" hint="One sequence on each line.">
    {#snippet children(control)}
      <textarea
        {...control}
        class="mono stops"
        value={stops.join('\n')}
        onchange={({ currentTarget }) => setStops(currentTarget.value)}></textarea>
    {/snippet}
  </Field>
</Section>

<Section title="Limits">
  <div class="grid">
    {#each LIMIT_LABELS as [limit, label] (limit)}
      {@const { usual, least, most } = LIMITS[limit]}
      <NumberField
        {label}
        {least}
        {most}
        whole
        value={settings[limit]}
        placeholder={String(usual)}
        onchange={(number) => session.configure({ [limit]: number })}
      />
    {/each}
  </div>
</Section>

<style>
  textarea:not(.stops) {
    min-height: 90px;
    max-height: 40dvh;
  }

  .grid {
    display: grid;
    grid-template-columns: 1fr 1fr;
    align-items: end;
    gap: 6px 12px;
  }
</style>
