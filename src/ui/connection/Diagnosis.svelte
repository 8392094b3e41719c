<script lang="ts">
  import type { Snippet } from 'svelte';
  import Button from '../kit/Button.svelte';
  import Lazy from '../kit/Lazy.svelte';
  import Notice from '../kit/Notice.svelte';
  import { useApp } from '../state/app';

  /** `children` adds buttons to the notice about a failed check. */
  const { children }: { children?: Snippet } = $props();
  const { connection } = useApp();
  const { pendingHost, status } = $derived(connection);
</script>

{#if pendingHost}
  <Notice tone="warn" alert>
    {#if 'address' in pendingHost}
      <p>
        This link asks Paddock to use the server at <strong>{pendingHost.address}</strong>. That
        server would receive what you write, and could call your tools.
      </p>
    {:else}
      <p>The host in this link cannot be used. {pendingHost.error}</p>
    {/if}
    {#snippet actions()}
      {#if 'address' in pendingHost}<Button
          variant="primary"
          onclick={() => connection.resolvePendingHost(true)}
        >
          Connect
        </Button>{/if}
      <Button onclick={() => connection.resolvePendingHost(false)}>
        Keep {connection.server.address}
      </Button>
    {/snippet}
  </Notice>
{:else if status && !status.ok}
  <Notice tone="warn" alert>
    <Lazy module={import('./Remedy.svelte')}>
      {#snippet children({ default: Remedy })}<Remedy
          problem={status.problem}
          address={connection.server.address}
        />{/snippet}
    </Lazy>
    {#snippet actions()}
      <Button onclick={() => connection.check()}>
        {connection.isChecking ? 'Checking…' : 'Check again'}
      </Button>
      {@render children?.()}
    {/snippet}
  </Notice>
{/if}
