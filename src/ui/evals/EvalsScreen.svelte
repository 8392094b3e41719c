<script lang="ts">
  import { useApp } from '../app';
  import Lazy from '../kit/Lazy.svelte';
  import Overview from './Overview.svelte';

  const { evals } = useApp();
</script>

<Lazy module={evals()}>
  {#snippet children(loaded)}<Overview evals={loaded} />{/snippet}
</Lazy>
