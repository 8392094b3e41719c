<script lang="ts">
  import { CircleAlert, CircleCheck, CircleDashed } from 'lucide';
  import Icon from '../kit/Icon.svelte';
  import { useApp } from '../state/app';

  const { connection } = useApp();
</script>

{#snippet status(name: string, isReachable: boolean | undefined)}
  <a class="item" href="#/settings/server">
    {#if isReachable}
      <span class="good"><Icon of={CircleCheck} /></span><span class="unseen">Connected to</span>
    {:else if isReachable === false}
      <span class="bad"><Icon of={CircleAlert} /></span><span class="unseen">Not connected to</span>
    {:else}
      <Icon of={CircleDashed} /><span class="unseen">Not yet connected to</span>
    {/if}
    <span class="clip muted">{name}</span>
  </a>
{/snippet}

{@render status(connection.server.address.replace('http://', ''), connection.status?.ok)}
{#each connection.named.all as { name } (name)}
  {@render status(name, connection.named.statuses.get(name)?.ok)}
{/each}
