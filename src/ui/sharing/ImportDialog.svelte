<script lang="ts">
  import { onMount } from 'svelte';
  import type { Result } from '../../agent/result';
  import { readFile } from '../../exchange/read';
  import { restorationOf } from '../../workbench/backup';
  import { additionsOf, planImport, type Additions, type ImportPlan } from '../../workbench/import';
  import { useApp } from '../app';
  import Button from '../kit/Button.svelte';
  import Dialog from '../kit/Dialog.svelte';
  import Notice from '../kit/Notice.svelte';
  import { whyNotSaved } from '../shell/notices.svelte';
  import ImportReview from './ImportReview.svelte';

  const { file, onclose }: { file: File; onclose: () => void } = $props();
  const { store, library, chats, notices } = useApp();
  let plan = $state.raw<Result<ImportPlan>>();
  let writing = $state(false);

  async function read(): Promise<Result<ImportPlan>> {
    const [bundle] = await Promise.all([readFile(file), library.ready]);
    if (!bundle.ok) return bundle;
    const { tools, policies, conversations } = bundle.value;
    if (tools.length + policies.length + conversations.length === 0) {
      return { ok: false, message: 'The file holds no tools, policies or conversations.' };
    }
    return { ok: true, value: await planImport(bundle.value, library, (id) => store.messages(id)) };
  }

  async function accept(reviewed: ImportPlan, additions: Additions): Promise<void> {
    writing = true;
    await store.add(additions);
    await Promise.all([library.reload(), chats.reload()]);
    const [first] = reviewed.chats;
    if (first) await chats.reveal(first.chat.id);
    notices.announce(`Added the contents of ${file.name}`);
    onclose();
  }

  const fail = (error: unknown): unknown => (plan = { ok: false, message: whyNotSaved(error) });
  onMount(() => void read().then((result) => (plan = result), fail));
</script>

<Dialog title="Review the file" {onclose}>
  <p class="muted">{file.name}</p>
  {#if !plan}
    <p>Reading…</p>
  {:else if plan.ok}
    <ImportReview plan={plan.value} />
  {:else}
    <Notice tone="bad" alert>
      <p>{plan.message}</p>
      <p>Nothing was changed.</p>
    </Notice>
  {/if}
  {#snippet actions()}
    <Button onclick={onclose}>{plan?.ok === false ? 'Close' : 'Cancel'}</Button>
    {#if plan?.ok}
      {@const reviewed = plan.value}
      {#if reviewed.switches}
        {@const board = reviewed.switches}
        <Button
          disabled={writing}
          onclick={() => accept(reviewed, restorationOf(reviewed, library, board)).catch(fail)}
        >
          Restore
        </Button>
      {/if}
      <Button
        disabled={writing}
        onclick={() => accept(reviewed, additionsOf(reviewed, library, true)).catch(fail)}
      >
        Import and enable
      </Button>
      <Button
        disabled={writing}
        look="primary"
        onclick={() => accept(reviewed, additionsOf(reviewed, library, false)).catch(fail)}
      >
        Import
      </Button>
    {/if}
  {/snippet}
</Dialog>
