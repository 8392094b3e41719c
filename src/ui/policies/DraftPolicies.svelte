<script lang="ts">
  import { SvelteSet } from 'svelte/reactivity';
  import { countOf } from '../../formats/plural';
  import { errorMessage } from '../../formats/result';
  import { unusedName } from '../../workbench/library/library';
  import { draftPolicies, type DraftedRule } from '../../workbench/replay/draft-policies';
  import Button from '../kit/Button.svelte';
  import Dialog from '../kit/Dialog.svelte';
  import Notice from '../kit/Notice.svelte';
  import { useApp } from '../state/app';
  import ChatPicker from './ChatPicker.svelte';
  import DryRunResults from './DryRunResults.svelte';
  import { readSavedChats } from './saved-chats';

  const { onclose }: { onclose: () => void } = $props();
  const { library, router, store } = useApp();
  const picked = new SvelteSet<string>();
  const declined = new SvelteSet<DraftedRule>();
  let drafts = $state.raw<DraftedRule[]>();
  let error = $state<string>();
  const rules = $derived(drafts?.flatMap((draft) => (declined.has(draft) ? [] : draft.rule)) ?? []);

  async function draft(): Promise<void> {
    try {
      const tools = library.tools.map(({ definition }) => definition);
      const found = await draftPolicies(readSavedChats(store, picked), tools);
      error =
        found.length > 0
          ? undefined
          : 'No tool ran in these chats, so there is nothing to base a rule on.';
      if (!error) drafts = found;
    } catch (thrown) {
      error = `The chats could not be read: ${errorMessage(thrown)}`;
    }
  }

  function save(): void {
    const [id] = rules.map((rule) =>
      library.create('policies', { ...rule, id: unusedName(library, 'policies', rule.id) }, true),
    );
    router.go({ screen: 'policies', id });
    onclose();
  }
</script>

<Dialog title="Draft policies from chats" wide {onclose}>
  {#if drafts}
    <p class="muted">
      These are the narrowest rules that allow the {countOf(picked.size, 'chat')} that you picked. Nothing
      has been saved yet. Once saved, they apply to every chat.
    </p>
    <div>
      {#each drafts as drafted (drafted)}
        <label class="line">
          <input
            type="checkbox"
            bind:checked={
              () => !declined.has(drafted),
              (on) => (on ? declined.delete(drafted) : declined.add(drafted))
            }
          />
          <span class="grow">{drafted.description}</span>
        </label>
      {/each}
    </div>
    <h3>Dry run</h3>
    {#key rules}<DryRunResults policies={rules} />{/key}
  {:else}
    <p class="muted">Pick the chats in which the agent did what it should.</p>
    <ChatPicker {picked} />
    {#if error}<Notice tone="bad" alert><p>{error}</p></Notice>{/if}
  {/if}
  {#snippet actions()}
    <Button onclick={onclose}>Cancel</Button>
    {#if drafts}
      <Button onclick={() => (drafts = undefined)}>Back</Button>
      <Button variant="primary" disabled={rules.length === 0} onclick={save}>
        Save {countOf(rules.length, 'policy', 'policies')}
      </Button>
    {:else}
      <Button variant="primary" disabled={picked.size === 0} onclick={draft}>Draft</Button>
    {/if}
  {/snippet}
</Dialog>
