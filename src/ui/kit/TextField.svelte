<script lang="ts">
  import Field from './Field.svelte';
  import { onSubmitKey } from './keys';

  interface Props {
    label: string;
    value: string;
    type?: 'text' | 'password';
    placeholder?: string;
    mono?: boolean;
    /** The id of a `datalist`. */
    list?: string;
    hint?: string;
    error?: string;
    onsubmit?: () => unknown;
  }

  let {
    value = $bindable(),
    type = 'text',
    placeholder,
    mono,
    list,
    onsubmit,
    ...field
  }: Props = $props();
</script>

<!-- For a name, an address or a key, which the browser should neither correct nor fill in. -->
<Field {...field}>
  {#snippet children(control)}
    <input
      {...control}
      {type}
      {placeholder}
      {list}
      class={{ mono }}
      autocomplete="off"
      autocapitalize="off"
      spellcheck="false"
      bind:value
      onkeydown={onsubmit && onSubmitKey(onsubmit)}
    />
  {/snippet}
</Field>
