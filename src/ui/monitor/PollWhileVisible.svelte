<script lang="ts">
  import type { ServerWatch } from '../state/telemetry/server-watch.svelte';

  const { server }: { server: ServerWatch } = $props();
  let visibilityState = $state<DocumentVisibilityState>();

  $effect(() => (visibilityState === 'visible' ? server.watch() : undefined));
</script>

<!-- Polls the server while this component is mounted and the tab is visible. -->
<svelte:document bind:visibilityState />
