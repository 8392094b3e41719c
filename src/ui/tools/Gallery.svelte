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
    Each works as it is, and is yours to change. It asks before it reaches outside the sandbox.
  </p>
  {#each GALLERY as tool (tool.name)}
    {@const isHere = app.library.tools.some(({ definition }) => definition.source === tool.source)}
    <div class="line">
      <p class="grow">
        <code>{tool.name}</code><br /><span class="small">{tool.description}</span>
      </p>
      <Button
        aria-label="Add {tool.name}"
        aria-disabled={isHere}
        onclick={() => isHere || app.router.go({ screen: 'tools', id: addTool(app.library, tool) })}
      >
        {isHere ? 'Added' : 'Add'}
      </Button>
    </div>
  {/each}
  {#snippet actions()}<Button onclick={onclose}>Close</Button>{/snippet}
</Dialog>
