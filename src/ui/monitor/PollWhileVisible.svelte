<script lang="ts">
  import type { ServerWatch } from '../state/telemetry/server-watch.svelte';

  const { server }: { server: ServerWatch } = $props();
  let visibilityState = $state<DocumentVisibilityState>();

  $effect(() => (visibilityState === 'visible' ? server.watch() : undefined));
</script>

<!-- Has the server polled for as long as this is on screen. -->
<svelte:document bind:visibilityState />
