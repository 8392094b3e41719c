<script lang="ts">
  import { X } from 'lucide';
  import { useApp } from '../app';
  import Button from '../kit/Button.svelte';

  const { notices } = useApp();
</script>

<div class="unseen" role="status">
  {#key notices.announcement}<p>{notices.announcement.text}</p>{/key}
</div>

<div class="toasts stack" aria-live="polite">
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
      <Button look="quiet" icon={X} label="Dismiss" onclick={() => notices.dismiss(toast)} />
    </div>
  {/each}
</div>

<style>
  .toasts {
    position: fixed;
    z-index: 3;
    inset: 58px 12px auto auto;
    width: min(420px, 100vw - 24px);
  }

  .toast {
    padding: 8px 8px 8px 14px;
    border: 1px solid var(--edge);
    border-radius: 10px;
    background: var(--page);
    box-shadow: var(--shadow);
  }
</style>
