<script lang="ts">
  import { Wrench } from 'lucide';
  import { DEMO_PROMPTS } from '../../simulator/demo-prompts';
  import Button from '../kit/Button.svelte';
  import { useApp } from '../state/app';
  import type { Session } from '../state/chat/session.svelte';
  import { DEMO } from '../state/connection/connection.svelte';
  import EmptyChat from './EmptyChat.svelte';

  const { session }: { session: Session } = $props();
  const app = useApp();
</script>

<EmptyChat
  {session}
  title="Write a tool, fence it, and watch a model use it"
  prompts={Object.values(DEMO_PROMPTS)}
>
  <p class="muted">
    {#if session.model === DEMO}
      This is a simulated model: a script that plays the prompts below. The tools, policies and
      traces that it drives are real. For real answers, <a href="#/settings/server">
        connect Ollama
      </a>.
    {:else}
      Tools run in a sandbox in this tab, and policies judge every step. Your chats stay in this
      browser.
    {/if}
  </p>
  {#snippet foot()}<div>
      <Button icon={Wrench} onclick={() => app.chats.addExampleTool(session)}>Write a tool</Button>
    </div>{/snippet}
</EmptyChat>
