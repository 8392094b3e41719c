<script lang="ts">
  import { ArrowDown, ArrowUp } from 'lucide';
  import { untrack } from 'svelte';
  import type { Result } from '../../agent/result';
  import { extensionsIn } from '../../policy/extensions';
  import type { Policy } from '../../policy/policy';
  import { trapsIn } from '../../policy/traps';
  import { NOTATIONS, policyFromText, policyToText } from '../../policy/yaml';
  import { moved, type Entry } from '../../workbench/library';
  import { useApp } from '../app';
  import Button from '../kit/Button.svelte';
  import CodeEditor from '../kit/CodeEditor.svelte';
  import Notice from '../kit/Notice.svelte';
  import Section from '../kit/Section.svelte';
  import Tabs from '../kit/Tabs.svelte';
  import Warnings from '../kit/Warnings.svelte';
  import SaveState from '../library/SaveState.svelte';
  import { fieldsOf, policyOf, type PolicyFields } from './policy-fields';
  import PolicyForm from './PolicyForm.svelte';
  import Tester from './Tester.svelte';

  const { entry }: { entry: Entry<Policy> } = $props();
  const { library, notices } = useApp();
  const policy = $derived(entry.definition);
  const VIEWS = ['Form', ...NOTATIONS] as const;
  let view = $state(
    untrack(() => VIEWS.find((view) => entry.draft?.[view] !== undefined) ?? 'Form'),
  );
  const STAYS = 'The last valid policy stays in force.';

  /** What made the policy, which is not to be reformatted under the cursor. The form's text is its fields, as JSON. */
  let typed = $state.raw<{ view: string; text: string; policy: Policy }>();
  const draft = $derived(entry.draft?.[view]);
  const text = $derived.by(() => {
    const own = typed?.policy === policy && typed.view === view ? typed.text : undefined;
    return (
      draft ??
      own ??
      (view === 'Form' ? JSON.stringify(fieldsOf(policy)) : policyToText(policy, view))
    );
  });
  const fault = $derived.by(() => {
    const result = draft === undefined ? undefined : read(draft);
    return result?.ok === false ? result : undefined;
  });
  const extensions = $derived(extensionsIn(policy));
  const traps = $derived(trapsIn(policy));

  function read(text: string): Result<Policy> & { line?: number } {
    return view === 'Form'
      ? policyOf(JSON.parse(text) as PolicyFields, policy)
      : policyFromText(text, policy);
  }

  function type(text: string): void {
    const result = read(text);
    if (result.ok) typed = { view, text, policy: result.value };
    void library.save(
      'policies',
      result.ok
        ? { ...entry, definition: result.value, draft: undefined }
        : { ...entry, draft: { ...entry.draft, [view]: text } },
    );
  }

  const place = $derived(library.policies.findIndex(({ key }) => key === entry.key) + 1);

  function move(by: 1 | -1): void {
    void library.save('policies', ...moved(library.policies, entry, by));
    notices.announce(`Number ${place} of ${library.policies.length}`);
  }
</script>

<Section>
  <div class="line wrap">
    <div class="grow"><Tabs label="Edit as" tabs={VIEWS} bind:current={view} /></div>
    <span class="small">Asked {place} of {library.policies.length}</span>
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
<div class="halves">
  <div class="half">
    {#if view === 'Form'}
      <PolicyForm
        {policy}
        fields={JSON.parse(text) as PolicyFields}
        fault={fault?.message}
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
  </div>
  <div class="half">
    <Section>
      {#if fault && view === 'Form'}<Notice tone="bad"><p>{fault.message} {STAYS}</p></Notice>{/if}
      <Warnings warnings={traps} />
      <p class="small">
        {view === 'Form' ? '† marks what Paddock adds to APS.' : ''}
        {extensions.length > 0
          ? `Beyond APS, this policy uses: ${extensions.join(', ')}.`
          : 'This policy is plain APS.'}
      </p>
    </Section>
    <Tester {policy} />
  </div>
</div>

<style>
  .halves {
    display: grid;
    flex: 1;
    grid-template: minmax(340px, auto) / minmax(0, 1fr);
  }

  .half {
    position: relative;
    display: flex;
    flex-direction: column;
    border-top: 1px solid var(--line);
  }

  /* Where there is room, the warnings and the tester stay in sight. */
  @media (width >= 1280px) {
    .halves {
      grid-template: minmax(0, 1fr) / minmax(0, 1fr) minmax(300px, 34%);
      min-height: 0;
    }

    .half {
      overflow-y: auto;
    }

    .half + .half {
      border-left: 1px solid var(--line);
    }
  }
</style>
