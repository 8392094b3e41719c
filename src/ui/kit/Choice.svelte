<script lang="ts" generics="Value extends string">
  import Field from './Field.svelte';

  interface Props {
    label: string;
    hint?: string;
    error?: string;
    value: Value;
    /** The label of each value. */
    options: Partial<Record<Value, string>>;
  }

  let { value = $bindable(), options, ...field }: Props = $props();
</script>

<Field {...field}>
  {#snippet children(control)}
    <select {...control} bind:value>
      {#each Object.entries(options) as [value, label] (value)}<option {value}>
          {label}
        </option>{/each}
    </select>
  {/snippet}
</Field>
