<script lang="ts">
  import { Ellipsis } from 'lucide';
  import { useApp } from '../app';
  import Button from '../kit/Button.svelte';
  import Popover from '../kit/Popover.svelte';
  import { chatCommands } from '../palette/commands';
  import type { Session } from './session.svelte';

  const { session }: { session: Session } = $props();
  const app = useApp();
</script>

<Popover>
  {#snippet trigger(attributes)}<Button
      {...attributes}
      icon={Ellipsis}
      label="This chat"
    />{/snippet}
  {#snippet children(close)}
    {#each chatCommands(app, session) as { name, run } (name)}
      <button
        type="button"
        class="item"
        onclick={() => {
          close();
          run();
        }}
      >
        {name}
      </button>
    {/each}
  {/snippet}
</Popover>
