<script lang="ts">
  import { untrack } from 'svelte';
  import Button from '../kit/Button.svelte';
  import Dialog from '../kit/Dialog.svelte';
  import { onSubmitKey } from '../kit/keys';
  import type { Session } from '../state/chat/session.svelte';

  const { session, onclose }: { session: Session; onclose: () => void } = $props();
  let title = $state(untrack(() => session.chat.title));

  function save(): void {
    if (title.trim()) session.rename(title.trim());
    onclose();
  }
</script>

<Dialog title="Rename the chat" {onclose}>
  <input
    aria-label="Title"
    dir="auto"
    bind:value={title}
    onfocus={({ currentTarget }) => currentTarget.select()}
    onkeydown={onSubmitKey(save)}
  />
  {#snippet actions()}
    <Button onclick={onclose}>Cancel</Button>
    <Button variant="primary" onclick={save}>Rename</Button>
  {/snippet}
</Dialog>
