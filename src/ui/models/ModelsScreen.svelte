<script lang="ts">
  import Lazy from '../kit/Lazy.svelte';
  import ScreenHeader from '../kit/ScreenHeader.svelte';
  import { useApp } from '../state/app';
  import Models from './Models.svelte';

  const { installed, telemetry } = useApp();
</script>

<ScreenHeader title="Models" />
<Lazy module={Promise.all([installed(), telemetry()])}>
  {#snippet children([models, { server }])}<Models {models} {server} />{/snippet}
</Lazy>
