<script lang="ts">
  import { Plus } from 'lucide';
  import Button from '../kit/Button.svelte';
  import Choice from '../kit/Choice.svelte';
  import Field from '../kit/Field.svelte';
  import FormItem from '../kit/FormItem.svelte';
  import TextField from '../kit/TextField.svelte';
  import { NEW_REDACTION, type FormProps, type RedactionFields } from './policy-fields';

  const { fields, set, errorAt, list }: FormProps & { list: string } = $props();
  const { redactions, templates } = $derived(fields);
  const STRATEGIES = {
    replace: 'replace what matches',
    mask: 'mask all of it',
    remove: 'remove it',
  };
</script>

{#if fields.action === 'redact'}
  {#each redactions as redaction, index (index)}
    {@const change = (changes: Partial<RedactionFields>): void =>
      set({ redactions: redactions.with(index, { ...redaction, ...changes }) })}
    <FormItem
      name="redaction {index + 1}"
      onremove={redactions.length > 1
        ? () => set({ redactions: redactions.toSpliced(index, 1) })
        : undefined}
    >
      <div class="pair">
        <TextField
          label="Field to redact"
          mono
          {list}
          error={errorAt(`redactions.${index}.field`)}
          bind:value={() => redaction.field, (field) => change({ field })}
        />
        <Choice
          label="Strategy"
          options={STRATEGIES}
          bind:value={() => redaction.strategy, (strategy) => change({ strategy })}
        />
        {#if redaction.strategy === 'replace'}
          <TextField
            label="Pattern"
            mono
            error={errorAt(`redactions.${index}.pattern`)}
            bind:value={() => redaction.pattern, (pattern) => change({ pattern })}
          />
        {/if}
        {#if redaction.strategy !== 'remove'}
          <TextField
            label="Replacement"
            mono
            bind:value={() => redaction.replacement, (replacement) => change({ replacement })}
          />
        {/if}
      </div>
    </FormItem>
  {/each}
  <div>
    <Button
      variant="quiet"
      icon={Plus}
      onclick={() => set({ redactions: [...redactions, NEW_REDACTION] })}
    >
      Add a redaction
    </Button>
  </div>
{:else if fields.action === 'transform'}
  {#each templates as { field, template }, index (index)}
    <FormItem
      name="template {index + 1}"
      onremove={templates.length > 1
        ? () => set({ templates: templates.toSpliced(index, 1) })
        : undefined}
    >
      <TextField
        label="Field to set"
        mono
        {list}
        error={index === templates.length - 1 ? errorAt('transformation') : undefined}
        bind:value={
          () => field, (field) => set({ templates: templates.with(index, { field, template }) })
        }
      />
      <Field label="Template" hint={'{{response.content}} stands for the value of that field.'}>
        {#snippet children(control)}
          <textarea
            {...control}
            class="mono"
            bind:value={
              () => template,
              (template) => set({ templates: templates.with(index, { field, template }) })
            }></textarea>
        {/snippet}
      </Field>
    </FormItem>
  {/each}
  <div>
    <Button
      variant="quiet"
      icon={Plus}
      onclick={() => set({ templates: [...templates, { field: '', template: '' }] })}
    >
      Add a template
    </Button>
  </div>
{/if}
