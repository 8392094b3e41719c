<script lang="ts">
  import Button from '../kit/Button.svelte';
  import { formatBytes } from '../kit/format';
  import type { ModelJob } from '../state/models/job';

  const { name, job }: { name: string; job: ModelJob } = $props();
  const { kind, progress, error, cancel } = $derived(job);
  const VERBS = {
    add: 'Adding',
    pull: 'Pulling',
    load: 'Loading',
    unload: 'Unloading',
    delete: 'Deleting',
  };
</script>

<div class="line">
  {#if error}
    <p class="grow bad" role="alert">{VERBS[kind]} {name} failed: {error}</p>
  {:else}
    <div class="grow">
      <p>
        {VERBS[kind]} <code>{name}</code>
        {#if progress}<span class="small">
            {progress.status}{progress.totalBytes
              ? `, ${formatBytes(progress.bytes)} of ${formatBytes(progress.totalBytes)}`
              : ''}
          </span>{/if}
      </p>
      {#if progress?.totalBytes}
        <progress aria-label="{VERBS[kind]} {name}" max={progress.totalBytes} value={progress.bytes}
        ></progress>
      {:else}
        <progress aria-label="{VERBS[kind]} {name}"></progress>
      {/if}
    </div>
  {/if}
  <Button aria-label="{error ? 'Dismiss' : 'Cancel'}: {name}" onclick={cancel}>
    {error ? 'Dismiss' : 'Cancel'}
  </Button>
</div>
