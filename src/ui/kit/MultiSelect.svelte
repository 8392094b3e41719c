<script lang="ts">
  import { X } from 'lucide';
  import Button from './Button.svelte';
  import Field from './Field.svelte';
  import Icon from './Icon.svelte';

  interface Props {
    label: string;
    hint?: string;
    error?: string;
    value: string[];
    /** The names that can be added. */
    options: readonly string[];
  }

  let { value = $bindable(), options, ...field }: Props = $props();
  const chosen = $derived([...new Set(value)]);
  const available = $derived([...new Set(options)].filter((name) => !value.includes(name)));
  let list = $state<HTMLSelectElement>();

  function remove(name: string): void {
    value = value.filter((other) => other !== name);
    list?.focus();
  }
</script>

<Field {...field}>
  {#snippet children(control)}
    <div class="line wrap">
      {#each chosen as name (name)}
        <Button variant="chip" aria-label="Remove {name}" onclick={() => remove(name)}>
          <span class="clip">{name}</span><Icon of={X} size={12} />
        </Button>
      {/each}
      <select
        {...control}
        bind:this={list}
        onchange={({ currentTarget }) => {
          value = [...value, currentTarget.value];
          currentTarget.value = '';
        }}
      >
        <option value="">Add…</option>
        {#each available as name (name)}<option value={name}>{name}</option>{/each}
      </select>
    </div>
  {/snippet}
</Field>

<style>
  div {
    gap: 6px;
  }

  select {
    width: 6.5rem;
  }
</style>
