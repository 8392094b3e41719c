<script lang="ts">
  import { CircleAlert, CircleCheck, CircleDashed } from 'lucide';
  import { useApp } from '../app';
  import Icon from '../kit/Icon.svelte';

  const { connection } = useApp();
</script>

<a class="item" href="#/settings">
  {#if connection.checked?.ok}
    <span class="good"><Icon of={CircleCheck} /></span><span class="unseen">Connected to</span>
  {:else if connection.checked}
    <span class="bad"><Icon of={CircleAlert} /></span><span class="unseen">Not connected to</span>
  {:else}
    <Icon of={CircleDashed} /><span class="unseen">Not yet connected to</span>
  {/if}
  <span class="clip muted">{connection.server.address.replace('http://', '')}</span>
</a>
