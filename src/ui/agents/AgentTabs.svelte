<script lang="ts">
  import ScreenTabs from '../library/ScreenTabs.svelte';
</script>

<ScreenTabs screens={{ Agents: 'agents', Scenarios: 'scenarios' }} />
