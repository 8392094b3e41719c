<script lang="ts" generics="Value extends string">
  import Field from './Field.svelte';

  interface Props {
    label: string;
    hint?: string;
    error?: string;
    value: Value;
    /** The words for each value. */
    options: Partial<Record<Value, string>>;
  }

  let { value = $bindable(), options, ...field }: Props = $props();
</script>

<Field {...field}>
  {#snippet children(control)}
    <select {...control} bind:value>
      {#each Object.entries(options) as [value, words] (value)}<option {value}>
          {words}
        </option>{/each}
    </select>
  {/snippet}
</Field>
