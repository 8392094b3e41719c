<script lang="ts">
  import { GALLERY } from '../../tools/gallery';
  import Button from '../kit/Button.svelte';
  import Dialog from '../kit/Dialog.svelte';
  import { useApp } from '../state/app';
  import { addTool } from '../state/library/new-tool';

  const { onclose }: { onclose: () => void } = $props();
  const app = useApp();
</script>

<Dialog title="Gallery" {onclose}>
  <p class="muted">
    Each tool works as it is, and you can edit it. A tool asks before it reaches outside the
    sandbox.
  </p>
  {#each GALLERY as tool (tool.name)}
    {@const isAdded = app.library.tools.some(({ definition }) => definition.source === tool.source)}
    <div class="line">
      <p class="grow">
        <code>{tool.name}</code><br /><span class="small">{tool.description}</span>
      </p>
      <Button
        aria-label="Add {tool.name}"
        aria-disabled={isAdded}
        onclick={() =>
          isAdded || app.router.go({ screen: 'tools', id: addTool(app.library, tool) })}
      >
        {isAdded ? 'Added' : 'Add'}
      </Button>
    </div>
  {/each}
  {#snippet actions()}<Button onclick={onclose}>Close</Button>{/snippet}
</Dialog>
