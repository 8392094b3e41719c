<script lang="ts">
  import { Download } from 'lucide';
  import type { ToolMessage } from '../../agent';
  import { base64ToBlob } from '../../formats/base64';
  import { download } from '../browser/download';
  import Button from '../kit/Button.svelte';
  import { useApp } from '../state/app';
  import type { Session } from '../state/chat/session.svelte';

  const { files, session }: { files: NonNullable<ToolMessage['resultFiles']>; session?: Session } =
    $props();
  const { notices } = useApp();

  async function save(name: string, data: string | undefined): Promise<void> {
    const blob = data ? base64ToBlob(data) : await session?.folder.get(name);
    if (blob) download(name, blob);
    else notices.show({ text: `${name} is no longer in the chat's folder.` });
  }
</script>

<ul class="line wrap" aria-label="Files from the tool">
  {#each files as { name, mediaType, data }, index (index)}
    <li class="stack">
      {#if data}<img src="data:{mediaType};base64,{data}" alt={name} />{/if}
      <Button
        variant="chip"
        icon={Download}
        aria-label="Download {name}"
        onclick={() => save(name, data)}
      >
        <span class="clip">{name}</span>
      </Button>
    </li>
  {/each}
</ul>

<style>
  ul {
    align-items: end;
    margin: 8px 0 0;
    padding: 0;
    list-style: none;
  }

  li {
    align-items: start;
    max-width: 100%;
  }

  img {
    max-width: 100%;
    max-height: 320px;
    border-radius: 8px;
  }
</style>
