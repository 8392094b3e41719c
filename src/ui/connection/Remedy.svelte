<script lang="ts">
  import type { ConnectionProblem } from '../../models/connection';
  import {
    detectOperatingSystem,
    OPERATING_SYSTEMS,
    suggestFix,
    type ConnectionFix,
    type OperatingSystem,
  } from '../../models/connection-fix';
  import CopyButton from '../kit/CopyButton.svelte';
  import Tabs from '../kit/Tabs.svelte';

  const { problem, address }: { problem: ConnectionProblem; address: string } = $props();
  let system = $state(detectOperatingSystem(navigator.userAgent));

  const buildRemedy = (system: OperatingSystem): ConnectionFix =>
    suggestFix(problem, { address, origin: location.origin, system });
  const { title, steps } = $derived(buildRemedy(system));
  const dependsOnSystem = $derived(
    JSON.stringify(buildRemedy('Linux')) !== JSON.stringify(buildRemedy('macOS')),
  );
</script>

<div class="line wrap">
  <h2>{title}</h2>
  {#if dependsOnSystem}<Tabs
      small
      label="The system that Ollama runs on"
      tabs={OPERATING_SYSTEMS}
      bind:current={system}
    />{/if}
</div>
<ol>
  {#each steps as { text, command } (text)}
    <li>
      {text}
      {#if command}
        <div class="line command">
          <pre class="grow">{command}</pre>
          <CopyButton text={command} />
        </div>
      {/if}
    </li>
  {/each}
</ol>

<style>
  .wrap {
    justify-content: space-between;
    align-items: start;
  }

  ol {
    display: grid;
    gap: 6px;
    margin: 0;
    padding-left: 18px;
  }

  .command {
    margin-top: 4px;
    padding: 2px 3px 2px 10px;
    border: 1px solid var(--warn-line);
    border-radius: var(--radius);
    background: var(--page);
  }
</style>
