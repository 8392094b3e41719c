<script lang="ts">
  import Lazy from '../kit/Lazy.svelte';
  import { useApp } from '../state/app';
  import Overview from './Overview.svelte';

  const { evals } = useApp();
</script>

<Lazy module={evals()}>
  {#snippet children(loaded)}<Overview evals={loaded} />{/snippet}
</Lazy>
