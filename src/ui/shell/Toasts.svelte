<script lang="ts">
  import { X } from 'lucide';
  import Button from '../kit/Button.svelte';
  import { useApp } from '../state/app';

  const { notices } = useApp();
</script>

<div class="unseen" role="status">
  {#key notices.announcement}<p>{notices.announcement.text}</p>{/key}
</div>

<div class="toasts" aria-live="polite">
  {#each notices.toasts as toast (toast)}
    {@const { text, tone, action } = toast}
    <div class="toast line" class:bad={tone === 'bad'} role={tone === 'bad' ? 'alert' : undefined}>
      <p class="grow">{text}</p>
      {#if action}
        <Button
          onclick={() => {
            action.run();
            notices.dismiss(toast);
          }}
        >
          {action.label}
        </Button>
      {/if}
      <Button variant="quiet" icon={X} label="Dismiss" onclick={() => notices.dismiss(toast)} />
    </div>
  {/each}
</div>

<style>
  /* Some toasts stay until dismissed, so toasts take their own row instead of floating over a control. */
  .toasts {
    flex: none;
    max-height: 40dvh;
    margin-top: auto;
    overflow-y: auto;
  }

  .toast {
    padding: 6px 12px 6px 16px;
    border-top: 1px solid var(--line);
    background: var(--pane);
  }
</style>
