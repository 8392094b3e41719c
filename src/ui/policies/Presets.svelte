<script lang="ts">
  import { PRESETS, type PolicyPreset } from '../../policy/presets';
  import { enabledTools, unusedName } from '../../workbench/library/library';
  import Button from '../kit/Button.svelte';
  import Dialog from '../kit/Dialog.svelte';
  import { useApp } from '../state/app';

  const { onclose }: { onclose: () => void } = $props();
  const { library, router } = useApp();

  function add(preset: PolicyPreset): void {
    const policy = preset.policy(
      enabledTools(library, {}).map(({ definition }) => definition.name),
    );
    const id = library.create(
      'policies',
      { ...policy, id: unusedName(library, 'policies', policy.id) },
      true,
    );
    router.go({ screen: 'policies', id });
    onclose();
  }
</script>

<Dialog title="Presets" {onclose}>
  <p class="muted">Each preset is added as an ordinary, enabled policy that you can edit.</p>
  {#each PRESETS as preset (preset.title)}
    <div class="line">
      <p class="grow">{preset.title}<br /><span class="small">{preset.description}</span></p>
      <Button aria-label="Add: {preset.title}" onclick={() => add(preset)}>Add</Button>
    </div>
  {/each}
  {#snippet actions()}<Button onclick={onclose}>Close</Button>{/snippet}
</Dialog>
