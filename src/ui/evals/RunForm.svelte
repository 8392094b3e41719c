<script lang="ts">
  import { Plus } from 'lucide';
  import type { DatasetRunOptions } from '../../evals/archive';
  import type { EvalCase } from '../../evals/dataset';
  import { CONCURRENCY, REPEATS } from '../../evals/run';
  import Button from '../kit/Button.svelte';
  import Choice from '../kit/Choice.svelte';
  import FormItem from '../kit/FormItem.svelte';
  import MultiSelect from '../kit/MultiSelect.svelte';
  import NumberField from '../kit/NumberField.svelte';
  import Section from '../kit/Section.svelte';
  import { useApp } from '../state/app';
  import VariantForm from './VariantForm.svelte';

  interface Props {
    options: DatasetRunOptions;
    cases: readonly EvalCase[];
    onchange: (changes: Partial<DatasetRunOptions>) => unknown;
  }

  const { options, cases, onchange }: Props = $props();
  const { connection, library } = useApp();
  const { variants } = $derived(options);
  const models = $derived(connection.choices.map(({ name }) => name));
  const tools = $derived([
    ...cases.flatMap(({ inputs }) => inputs.functions ?? []),
    ...library.tools.map(({ definition }) => definition),
  ]);
</script>

<Section>
  <MultiSelect
    label="Models"
    hint="Each model runs every variant. Leave empty to use each agent's own model."
    options={models}
    bind:value={() => options.models, (models) => onchange({ models })}
  />
  <div class="columns">
    <NumberField
      label="Repeats"
      placeholder="1"
      integer
      min={1}
      max={REPEATS.max}
      value={options.repeats}
      onchange={(repeats) => onchange({ repeats })}
    />
    <NumberField
      label="Trials at once"
      placeholder="1"
      integer
      min={1}
      max={CONCURRENCY.max}
      value={options.concurrency}
      onchange={(concurrency) => onchange({ concurrency })}
    />
  </div>
  <Choice
    label="Judge"
    hint="For the evaluators that ask a model."
    options={{
      '': 'The model that answers',
      ...Object.fromEntries(models.map((name) => [name, name])),
    }}
    bind:value={() => options.judge ?? '', (judge) => onchange({ judge: judge || undefined })}
  />
  <MultiSelect
    label="Approve"
    hint="Tools run for real, with their grants. Nobody is asked: the questions of these policies are approved, and all others are denied."
    options={library.policies.map(({ definition }) => definition.id)}
    bind:value={() => options.approve ?? [], (approve) => onchange({ approve })}
  />
</Section>
<Section title="Variants">
  {#each variants as variant, index (index)}
    <FormItem
      name="Variant {index + 1}"
      onremove={variants.length > 1
        ? () => onchange({ variants: variants.toSpliced(index, 1) })
        : undefined}
    >
      <VariantForm
        {variant}
        {tools}
        onchange={(changes) =>
          onchange({ variants: variants.with(index, { ...variant, ...changes }) })}
      />
    </FormItem>
  {/each}
  <div>
    <Button
      icon={Plus}
      onclick={() =>
        onchange({
          variants: [...variants, { ...variants.at(-1), name: `Variant ${variants.length + 1}` }],
        })}
    >
      Add a variant
    </Button>
  </div>
</Section>
