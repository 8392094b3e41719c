<script lang="ts">
  import Tabs from '../kit/Tabs.svelte';
  import { useApp } from '../state/app';

  const { router } = useApp();
  const SCREENS = { Tools: 'tools', Skills: 'skills', MCP: 'mcp' } as const;
  const TABS = ['Tools', 'Skills', 'MCP'] as const;
</script>

<div>
  <Tabs
    label="Show"
    tabs={TABS}
    bind:current={
      () => TABS.find((tab) => SCREENS[tab] === router.route.screen) ?? 'Tools',
      (tab) => router.go({ screen: SCREENS[tab] })
    }
  />
</div>

<style>
  div {
    display: flex;
    flex: none;
    height: 38px;
    padding: 0 16px;
    border-bottom: 1px solid var(--line);
  }
</style>
