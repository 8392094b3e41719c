<script lang="ts">
  import { Wrench } from 'lucide';
  import { DEMO_PROMPTS } from '../../simulator/demo-prompts';
  import { useApp } from '../app';
  import { DEMO } from '../connection/connection.svelte';
  import Button from '../kit/Button.svelte';
  import { startTool } from '../tools/new-tool';
  import type { Session } from './session.svelte';

  const { session }: { session: Session } = $props();
  const app = useApp();
</script>

<div class="stack welcome">
  <h2>Write a tool, fence it, and watch a model use it</h2>
  <p class="muted">
    {#if session.model === DEMO}
      This is a simulated model: a script that plays the prompts below. The tools, policies and
      traces that it drives are real. For real answers, <a href="#/settings">connect Ollama</a>.
    {:else}
      Tools run in a sandbox in this tab, and policies judge every step. Your chats stay in this
      browser.
    {/if}
  </p>
  {#if session.model}
    <div>
      {#each Object.values(DEMO_PROMPTS) as prompt (prompt)}
        <button type="button" class="item" onclick={() => session.send({ content: prompt })}>
          {prompt}
        </button>
      {/each}
    </div>
  {/if}
  <div><Button icon={Wrench} onclick={() => startTool(app, session)}>Write a tool</Button></div>
</div>

<style>
  .welcome {
    gap: 12px;
    width: var(--column);
    max-width: 520px;
    margin: auto;
    padding-bottom: 20px;
  }

  h2 {
    font-size: 1.25rem;
    letter-spacing: -0.01em;
    line-height: 1.3;
  }

  .item {
    margin-top: 6px;
    padding: 7px 12px;
    border: 1px solid var(--line);
  }
</style>
