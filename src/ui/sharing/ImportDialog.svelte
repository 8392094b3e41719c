<script lang="ts">
  import { onMount } from 'svelte';
  import type { Result } from '../../agent/result';
  import type { Bundle } from '../../exchange/bundle';
  import { restorationOf } from '../../workbench/backup';
  import { gapsIn, withMapping, type Mapping } from '../../workbench/gaps';
  import { additionsOf, planImport, type Additions, type ImportPlan } from '../../workbench/import';
  import { KINDS } from '../../workbench/library';
  import { useApp } from '../app';
  import Button from '../kit/Button.svelte';
  import Dialog from '../kit/Dialog.svelte';
  import Notice from '../kit/Notice.svelte';
  import Warnings from '../kit/Warnings.svelte';
  import { whyNotSaved } from '../shell/notices.svelte';
  import Gaps from './Gaps.svelte';
  import ImportReview from './ImportReview.svelte';

  interface Props {
    /** Of the file or folder. */
    name: string;
    read: () => Promise<Result<Bundle>>;
    onclose: () => void;
  }

  const { name, read, onclose }: Props = $props();
  const { store, library, chats, notices, connection } = useApp();
  let review = $state.raw<Result<{ bundle: Bundle; plan: ImportPlan }>>();
  let mapping = $state.raw<Mapping>({});
  let writing = $state(false);

  const planFor = (bundle: Bundle): Promise<ImportPlan> =>
    planImport(bundle, library, (id) => store.messages(id));

  async function look(): Promise<typeof review> {
    const [result] = await Promise.all([read(), library.ready]);
    if (!result.ok) return result;
    const bundle = result.value;
    if ([...KINDS, 'conversations' as const].every((kind) => bundle[kind].length === 0))
      return { ok: false, message: 'The file holds no tools, policies, agents or conversations.' };
    return { ok: true, value: { bundle, plan: await planFor(bundle) } };
  }

  async function accept(additionsFor: (plan: ImportPlan) => Additions): Promise<void> {
    if (!review?.ok) return;
    writing = true;
    const { bundle } = review.value;
    const plan =
      Object.keys(mapping).length > 0
        ? await planFor(withMapping(bundle, mapping))
        : review.value.plan;
    await store.add(additionsFor(plan));
    await Promise.all([library.reload(), chats.reload()]);
    const [first] = plan.chats;
    if (first) await chats.reveal(first.chat.id);
    notices.announce(`Added the contents of ${name}`);
    onclose();
  }

  const fail = (error: unknown): unknown => (review = { ok: false, message: whyNotSaved(error) });
  onMount(() => void look().then((result) => (review = result), fail));
</script>

{#snippet choice(label: string, additionsFor: (plan: ImportPlan) => Additions, look?: 'primary')}
  <Button {look} disabled={writing} onclick={() => accept(additionsFor).catch(fail)}>
    {label}
  </Button>
{/snippet}

<Dialog title="Review the file" {onclose}>
  <p class="muted">{name}</p>
  {#if !review}
    <p>Reading…</p>
  {:else if review.ok}
    {@const { bundle, plan } = review.value}
    <Warnings warnings={bundle.notes ?? []} />
    <ImportReview {plan}>
      <Gaps gaps={gapsIn(bundle, library, connection.models)} bind:mapping />
    </ImportReview>
  {:else}
    <Notice tone="bad" alert>
      <p>{review.message}</p>
      <p>Nothing was changed.</p>
    </Notice>
  {/if}
  {#snippet actions()}
    <Button onclick={onclose}>{review?.ok === false ? 'Close' : 'Cancel'}</Button>
    {#if review?.ok}
      {@const { switches } = review.value.plan}
      {#if switches}{@render choice('Restore', (plan) =>
          restorationOf(plan, library, switches),
        )}{/if}
      {@render choice('Import and enable', (plan) => additionsOf(plan, library, true))}
      {@render choice('Import', (plan) => additionsOf(plan, library, false), 'primary')}
    {/if}
  {/snippet}
</Dialog>
