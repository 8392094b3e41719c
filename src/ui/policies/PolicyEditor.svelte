<script lang="ts">
  import { untrack } from 'svelte';
  import type { Policy } from '../../policy/policy';
  import { trapsIn } from '../../policy/traps';
  import { policyFromYaml, policyToYaml } from '../../policy/yaml';
  import { withDraft, type Entry } from '../../workbench/library';
  import { useApp } from '../app';
  import CodeEditor from '../kit/CodeEditor.svelte';
  import Section from '../kit/Section.svelte';
  import Tabs from '../kit/Tabs.svelte';
  import Warnings from '../kit/Warnings.svelte';
  import SaveState from '../library/SaveState.svelte';
  import PolicyForm from './PolicyForm.svelte';

  const { entry }: { entry: Entry<Policy> } = $props();
  const { library } = useApp();
  const policy = $derived(entry.definition);
  const draft = $derived(entry.draft?.yaml);
  const VIEWS = ['Form', 'YAML'] as const;
  let view = $state<(typeof VIEWS)[number]>(untrack(() => (draft === undefined ? 'Form' : 'YAML')));

  /** The text that made the policy, which is not to be reformatted under the cursor. */
  let typed = $state.raw<{ text: string; policy: Policy }>();
  const text = $derived(draft ?? (typed?.policy === policy ? typed.text : policyToYaml(policy)));
  const traps = $derived(trapsIn(policy));

  const mark = $derived.by(() => {
    const read = draft === undefined ? undefined : policyFromYaml(draft);
    return read?.ok === false
      ? { line: read.line, message: `${read.message} The last valid policy stays in force.` }
      : undefined;
  });

  function accept(definition: Policy): void {
    void library.save('policies', withDraft({ ...entry, definition }, 'yaml', undefined));
  }

  function type(text: string): void {
    const read = policyFromYaml(text);
    if (!read.ok) return void library.save('policies', withDraft(entry, 'yaml', text));
    typed = { text, policy: read.value };
    accept(read.value);
  }
</script>

<Section>
  <div class="line bar">
    <Tabs label="Edit as" tabs={VIEWS} bind:current={view} />
    <SaveState {entry} />
  </div>
</Section>
{#if view === 'Form'}
  <PolicyForm {policy} onchange={accept} />
{:else}
  <CodeEditor label="Policy in YAML" language="yaml" {text} {mark} onchange={type} />
{/if}
{#if traps.length > 0}<Section><Warnings warnings={traps} /></Section>{/if}

<style>
  .bar {
    justify-content: space-between;
  }
</style>
