<script lang="ts">
  import { readPastedTools } from '../../tools/pasted-schema';
  import Button from '../kit/Button.svelte';
  import Dialog from '../kit/Dialog.svelte';
  import Field from '../kit/Field.svelte';
  import { useApp } from '../state/app';
  import { addTool } from '../state/library/new-tool';

  const { onclose }: { onclose: () => void } = $props();
  const app = useApp();
  let text = $state('');
  let error = $state<string>();

  function create(): void {
    const read = readPastedTools(text);
    error = read.ok ? undefined : read.message;
    if (!read.ok) return;
    const [id] = read.value.map((tool) => addTool(app.library, tool));
    app.router.go({ screen: 'tools', id });
    onclose();
  }
</script>

<Dialog title="Start from a schema" {onclose}>
  <Field
    label="Tool definition"
    hint="As OpenAI, Ollama, Anthropic or MCP write it: one, a list, or a whole request."
    {error}
  >
    {#snippet children(control)}
      <textarea {...control} class="mono" spellcheck="false" bind:value={text}></textarea>
    {/snippet}
  </Field>
  {#snippet actions()}
    <Button onclick={onclose}>Cancel</Button>
    <Button variant="primary" onclick={create}>Create</Button>
  {/snippet}
</Dialog>

<style>
  textarea {
    height: 240px;
  }
</style>
