<script lang="ts">
  import type { UserMessage } from '../../agent';
  import Button from '../kit/Button.svelte';
  import { onSubmitKey } from '../kit/keys';
  import type { Session } from '../state/chat/session.svelte';

  const { session, message }: { session: Session; message: UserMessage } = $props();
  const submit = onSubmitKey(() => session.sendEdit(message));

  const cancel = (): void => session.cancelEdit();
</script>

<div class="stack">
  <textarea
    aria-label="Edited text"
    dir="auto"
    bind:value={() => session.editing?.text ?? '', (text) => session.setEditText(text)}
    onkeydown={(event) => (event.key === 'Escape' && !event.isComposing ? cancel() : submit(event))}
    {@attach (box) => box.focus()}></textarea>
  <div class="line wrap">
    <span class="small grow">The original stays, as another branch.</span>
    <Button onclick={cancel}>Cancel</Button>
    <Button variant="primary" disabled={session.busy} onclick={() => session.sendEdit(message)}>
      Save and run
    </Button>
  </div>
</div>

<style>
  div.stack {
    padding-block: 5px;
    font-size: 0.875rem;
  }

  textarea {
    max-height: 50dvh;
  }
</style>
