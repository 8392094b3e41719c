<script lang="ts">
  import type { Snippet } from 'svelte';
  import { useApp } from '../app';
  import Button from '../kit/Button.svelte';
  import Lazy from '../kit/Lazy.svelte';
  import Notice from '../kit/Notice.svelte';

  /** `children` are further buttons. */
  const { children }: { children?: Snippet } = $props();
  const { connection } = useApp();
  const { held, checked } = $derived(connection);
</script>

{#if held}
  <Notice tone="warn" alert>
    {#if 'address' in held}
      <p>
        This link asks Paddock to use the server at <strong>{held.address}</strong>. It would
        receive what you write, and could call your tools.
      </p>
    {:else}
      <p>The host in this link cannot be used. {held.error}</p>
    {/if}
    {#snippet actions()}
      {#if 'address' in held}<Button look="primary" onclick={() => connection.release(true)}>
          Connect
        </Button>{/if}
      <Button onclick={() => connection.release(false)}>Keep {connection.server.address}</Button>
    {/snippet}
  </Notice>
{:else if checked && !checked.ok}
  <Notice tone="warn" alert>
    <Lazy module={import('./Remedy.svelte')}>
      {#snippet children({ default: Remedy })}<Remedy
          problem={checked.problem}
          address={connection.server.address}
        />{/snippet}
    </Lazy>
    {#snippet actions()}
      <Button onclick={() => connection.check()}>
        {connection.checking ? 'Checking…' : 'Check again'}
      </Button>
      {@render children?.()}
    {/snippet}
  </Notice>
{/if}
