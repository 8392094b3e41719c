<script lang="ts">
  import Lazy from '../kit/Lazy.svelte';
  import { useApp } from '../state/app';
  import ServerList from './ServerList.svelte';

  const { mcp } = useApp();
</script>

<Lazy module={mcp()}>
  {#snippet children(loaded)}<ServerList mcp={loaded} />{/snippet}
</Lazy>
