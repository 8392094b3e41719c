<script lang="ts">
  import ScreenTabs from '../library/ScreenTabs.svelte';
</script>

<ScreenTabs screens={{ Tools: 'tools', Skills: 'skills', MCP: 'mcp' }} />
