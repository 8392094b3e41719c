<script lang="ts">
  import Tabs from '../kit/Tabs.svelte';
  import { useApp } from '../state/app';

  const { router } = useApp();
  const SCREENS = { Agents: 'agents', Scenarios: 'scenarios' } as const;
</script>

<div>
  <Tabs
    label="Show"
    tabs={['Agents', 'Scenarios'] as const}
    bind:current={
      () => (router.route.screen === 'agents' ? 'Agents' : 'Scenarios'),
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
