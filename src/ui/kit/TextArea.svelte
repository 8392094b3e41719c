<script lang="ts">
  import Field from './Field.svelte';

  interface Props {
    label: string;
    value: string;
    hint?: string;
    error?: string;
    mono?: boolean;
    tall?: boolean;
    onblur?: () => void;
  }

  let { value = $bindable(), mono, tall, onblur, ...field }: Props = $props();
</script>

<Field {...field}>
  {#snippet children(control)}
    <textarea {...control} dir="auto" class={{ mono, tall }} spellcheck={!mono} bind:value {onblur}
    ></textarea>
  {/snippet}
</Field>

<style>
  textarea {
    max-height: 40dvh;
  }

  .tall {
    min-height: 90px;
  }
</style>
