<script lang="ts">
  import CircleAlert from '@lucide/svelte/icons/circle-alert';
  import CircleCheck from '@lucide/svelte/icons/circle-check';
  import CircleDashed from '@lucide/svelte/icons/circle-dashed';
  import { useApp } from '../app';

  const { connection } = useApp();
</script>

<a class="item" href="#/settings">
  {#if connection.checked?.ok}
    <CircleCheck size={16} color="var(--accent)" /><span class="unseen">Connected to</span>
  {:else if connection.checked}
    <CircleAlert size={16} color="var(--bad)" /><span class="unseen">Not connected to</span>
  {:else}
    <CircleDashed size={16} /><span class="unseen">Not yet connected to</span>
  {/if}
  <span class="clip muted">{connection.server.address.replace('http://', '')}</span>
</a>
