<script lang="ts">
  import Lazy from '../kit/Lazy.svelte';
  import { useApp } from '../state/app';
  import Monitor from './Monitor.svelte';

  const { telemetry } = useApp();
</script>

<Lazy module={telemetry()}>
  {#snippet children(loaded)}<Monitor telemetry={loaded} />{/snippet}
</Lazy>
