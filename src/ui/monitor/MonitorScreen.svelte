<script lang="ts">
  import { useApp } from '../app';
  import Lazy from '../kit/Lazy.svelte';
  import Monitor from './Monitor.svelte';

  const { telemetry } = useApp();
</script>

<Lazy module={telemetry()}>
  {#snippet children(loaded)}<Monitor telemetry={loaded} />{/snippet}
</Lazy>
