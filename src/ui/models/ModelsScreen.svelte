<script lang="ts">
  import { useApp } from '../app';
  import Lazy from '../kit/Lazy.svelte';
  import ScreenHeader from '../shell/ScreenHeader.svelte';
  import Models from './Models.svelte';

  const { installed, telemetry } = useApp();
</script>

<ScreenHeader title="Models" />
<Lazy module={Promise.all([installed(), telemetry()])}>
  {#snippet children([models, { server }])}<Models {models} {server} />{/snippet}
</Lazy>
