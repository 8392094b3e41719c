<script lang="ts">
  import { ArrowDown, ArrowUp } from 'lucide';
  import { NOTATIONS } from '../../formats/yaml';
  import { extensionsIn } from '../../policy/extensions';
  import type { Policy } from '../../policy/policy';
  import { trapsIn } from '../../policy/traps';
  import { policyFromText, policyToText } from '../../policy/yaml';
  import { swapWithNeighbour, type Entry } from '../../workbench/library/library';
  import { useApp } from '../app';
  import Button from '../kit/Button.svelte';
  import CodeEditor from '../kit/CodeEditor.svelte';
  import Notice from '../kit/Notice.svelte';
  import Section from '../kit/Section.svelte';
  import Tabs from '../kit/Tabs.svelte';
  import Warnings from '../kit/Warnings.svelte';
  import { Drafting } from '../library/drafting.svelte';
  import Halves from '../library/Halves.svelte';
  import SaveState from '../library/SaveState.svelte';
  import { fieldsOf, policyOf, type PolicyFields } from './policy-fields';
  import PolicyForm from './PolicyForm.svelte';
  import Tester from './Tester.svelte';

  const { entry }: { entry: Entry<Policy> } = $props();
  const { library, notices } = useApp();
  const policy = $derived(entry.definition);
  const VIEWS = ['Form', ...NOTATIONS] as const;
  const STAYS = 'The last valid policy stays in force.';
  const drafting = new Drafting(
    () => entry,
    (changed) => library.save('policies', changed),
    {
      views: VIEWS,
      write: (policy, view) =>
        view === 'Form' ? JSON.stringify(fieldsOf(policy)) : policyToText(policy, view),
      read: (text, view) =>
        view === 'Form'
          ? policyOf(JSON.parse(text) as PolicyFields, policy)
          : policyFromText(text, policy),
    },
  );
  const { view, text, fault, faultAt, type } = $derived(drafting);
  const extensions = $derived(extensionsIn(policy));
  const traps = $derived(trapsIn(policy));

  const place = $derived(library.policies.findIndex(({ key }) => key === entry.key) + 1);

  function move(by: 1 | -1): void {
    void library.save('policies', ...swapWithNeighbour(library.policies, entry, by));
    notices.announce(`Number ${place} of ${library.policies.length}`);
  }
</script>

<Section>
  <div class="line wrap">
    <Tabs label="Edit as" tabs={VIEWS} bind:current={drafting.view} /><span class="grow"></span>
    <span class="small">Number {place} of {library.policies.length}</span>
    <Button
      look="quiet"
      icon={ArrowUp}
      label="Move up"
      aria-disabled={place === 1}
      onclick={() => move(-1)}
    />
    <Button
      look="quiet"
      icon={ArrowDown}
      label="Move down"
      aria-disabled={place === library.policies.length}
      onclick={() => move(1)}
    />
    <SaveState {entry} />
  </div>
</Section>
<Halves>
  {#if view === 'Form'}
    <PolicyForm
      {policy}
      fields={JSON.parse(text) as PolicyFields}
      {faultAt}
      onchange={(fields) => type(JSON.stringify(fields))}
    />
  {:else}
    {#key view}
      <CodeEditor
        label="Policy in {view}"
        language={view === 'JSON' ? 'json' : 'yaml'}
        {text}
        mark={fault && { line: fault.line, message: `${fault.message} ${STAYS}` }}
        onchange={type}
      />
    {/key}
  {/if}
  {#snippet aside()}
    <Section>
      {#if fault && view === 'Form'}<Notice tone="bad"><p>{fault.message} {STAYS}</p></Notice>{/if}
      <Warnings warnings={traps} />
      <p class="small">
        {view === 'Form' ? '† marks what Paddock adds to APS, the Agent Policy Specification.' : ''}
        {extensions.length > 0
          ? `Beyond APS, this policy uses: ${extensions.join(', ')}.`
          : 'This policy is plain APS.'}
      </p>
    </Section>
    <Tester {policy} />{/snippet}
</Halves>
