<script lang="ts">
  import Button from '../kit/Button.svelte';
  import Dialog from '../kit/Dialog.svelte';
  import Lazy from '../kit/Lazy.svelte';
  import { useApp } from '../state/app';
  import type { Session } from '../state/chat/session.svelte';
  import AddModel from './AddModel.svelte';

  const { session, onclose }: { session: Session; onclose: () => void } = $props();
  const { tabModels } = useApp();
</script>

<Dialog title="Run a model in this tab" {onclose}>
  <Lazy module={tabModels()}>
    {#snippet children(models)}
      <AddModel
        {models}
        onadded={(model) => {
          session.chooseModel(model);
          onclose();
        }}
      />
    {/snippet}
  </Lazy>
  {#snippet actions()}<Button onclick={onclose}>Close</Button>{/snippet}
</Dialog>
