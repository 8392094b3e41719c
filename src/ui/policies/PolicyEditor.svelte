<script lang="ts">
  import { ArrowDown, ArrowUp } from 'lucide';
  import { NOTATIONS } from '../../formats/yaml';
  import { listExtensions } from '../../policy/extensions';
  import type { Policy } from '../../policy/policy';
  import { listPolicyWarnings } from '../../policy/warnings';
  import { policyFromText, policyToText } from '../../policy/yaml';
  import { swapWithNeighbour, type Entry } from '../../workbench/library/library';
  import Button from '../kit/Button.svelte';
  import CodeEditor from '../kit/CodeEditor.svelte';
  import Notice from '../kit/Notice.svelte';
  import Section from '../kit/Section.svelte';
  import Tabs from '../kit/Tabs.svelte';
  import Warnings from '../kit/Warnings.svelte';
  import EditorColumns from '../library/EditorColumns.svelte';
  import { EntryEditor } from '../library/entry-editor.svelte';
  import SaveState from '../library/SaveState.svelte';
  import { useApp } from '../state/app';
  import { toPolicy, toPolicyFields, type PolicyFields } from './policy-fields';
  import PolicyForm from './PolicyForm.svelte';
  import Tester from './Tester.svelte';

  const { entry }: { entry: Entry<Policy> } = $props();
  const { library, notices } = useApp();
  const policy = $derived(entry.definition);
  const VIEWS = ['Form', ...NOTATIONS] as const;
  const FALLBACK_NOTE = 'The last valid policy stays in force.';
  const editor = new EntryEditor(
    () => entry,
    (changed) => library.save('policies', changed),
    {
      views: VIEWS,
      write: (policy, view) =>
        view === 'Form' ? JSON.stringify(toPolicyFields(policy)) : policyToText(policy, view),
      read: (text, view) =>
        view === 'Form'
          ? toPolicy(JSON.parse(text) as PolicyFields, policy)
          : policyFromText(text, policy),
    },
  );
  const { view, text, error, errorAt, setText } = $derived(editor);
  const extensions = $derived(listExtensions(policy));
  const traps = $derived(listPolicyWarnings(policy));

  const position = $derived(library.policies.findIndex(({ key }) => key === entry.key) + 1);

  function move(by: 1 | -1): void {
    void library.save('policies', ...swapWithNeighbour(library.policies, entry, by));
    notices.announce(`Number ${position} of ${library.policies.length}`);
  }
</script>

<Section>
  <div class="line wrap">
    <Tabs
      label="Edit as"
      tabs={VIEWS}
      bind:current={() => view, (next) => editor.setView(next)}
    /><span class="grow"></span>
    <span class="small">Number {position} of {library.policies.length}</span>
    <Button
      variant="quiet"
      icon={ArrowUp}
      label="Move up"
      aria-disabled={position === 1}
      onclick={() => move(-1)}
    />
    <Button
      variant="quiet"
      icon={ArrowDown}
      label="Move down"
      aria-disabled={position === library.policies.length}
      onclick={() => move(1)}
    />
    <SaveState {entry} />
  </div>
</Section>
<EditorColumns>
  {#if view === 'Form'}
    <PolicyForm
      {policy}
      fields={JSON.parse(text) as PolicyFields}
      {errorAt}
      onchange={(fields) => setText(JSON.stringify(fields))}
    />
  {:else}
    {#key view}
      <CodeEditor
        label="Policy in {view}"
        language={view === 'JSON' ? 'json' : 'yaml'}
        {text}
        mark={error && { line: error.line, message: `${error.message} ${FALLBACK_NOTE}` }}
        onchange={setText}
      />
    {/key}
  {/if}
  {#snippet aside()}
    <Section>
      {#if error && view === 'Form'}<Notice tone="bad">
          <p>{error.message} {FALLBACK_NOTE}</p>
        </Notice>{/if}
      <Warnings warnings={traps} />
      <p class="small">
        {extensions.length > 0
          ? `Beyond APS, the Agent Policy Specification, this policy uses: ${extensions.join(', ')}.`
          : 'This policy is plain APS.'}
      </p>
    </Section>
    <Tester {policy} />{/snippet}
</EditorColumns>
