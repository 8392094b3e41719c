<script lang="ts">
  import { Wrench } from 'lucide';
  import { DEMO_PROMPTS } from '../../simulator/demo-prompts';
  import { useApp } from '../app';
  import { DEMO } from '../connection/connection.svelte';
  import Button from '../kit/Button.svelte';
  import { startTool } from '../tools/new-tool';
  import type { Session } from './session.svelte';
  import Start from './Start.svelte';

  const { session }: { session: Session } = $props();
  const app = useApp();
</script>

<Start
  {session}
  title="Write a tool, fence it, and watch a model use it"
  prompts={Object.values(DEMO_PROMPTS)}
>
  <p class="muted">
    {#if session.model === DEMO}
      This is a simulated model: a script that plays the prompts below. The tools, policies and
      traces that it drives are real. For real answers, <a href="#/settings">connect Ollama</a>.
    {:else}
      Tools run in a sandbox in this tab, and policies judge every step. Your chats stay in this
      browser.
    {/if}
  </p>
  {#snippet foot()}<div>
      <Button icon={Wrench} onclick={() => startTool(app, session)}>Write a tool</Button>
    </div>{/snippet}
</Start>
