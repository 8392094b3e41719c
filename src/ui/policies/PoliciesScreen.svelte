<script lang="ts">
  import { describePolicy } from '../../policy/describe';
  import { enabledPolicies } from '../../workbench/library/library';
  import Menu from '../kit/Menu.svelte';
  import LibraryScreen from '../library/LibraryScreen.svelte';
  import { useApp } from '../state/app';
  import { createPolicy } from '../state/library/new-policy';
  import ApsExport from './ApsExport.svelte';
  import AuditLog from './AuditLog.svelte';
  import DraftPolicies from './DraftPolicies.svelte';
  import DryRun from './DryRun.svelte';
  import { FIELD_LABELS } from './field-labels';
  import PolicyEditor from './PolicyEditor.svelte';
  import Presets from './Presets.svelte';

  const app = useApp();
  const { library } = app;
  const labels = {
    title: 'Policies',
    create: 'New policy',
    switchHint: 'Enabled policies apply to every chat, in this order.',
    empty:
      'A policy can deny, redact or ask about what goes to the model, the calls that it makes, and what it replies. Write one, take a preset from the menu, or import an APS file or a Rego bundle.',
  };

  const DIALOGS = [
    'Presets',
    'Draft from chats',
    'Dry run of enabled policies',
    'Audit log',
    'Export as APS',
  ] as const;
  let dialog = $state<(typeof DIALOGS)[number]>();
  const onclose = (): undefined => (dialog = undefined);
</script>

<LibraryScreen
  kind="policies"
  {labels}
  entries={library.policies}
  summarize={(policy) => describePolicy(policy, FIELD_LABELS)}
  create={() => createPolicy(app.library)}
>
  <Menu
    label="More for policies"
    commands={DIALOGS.map((name) => ({ name, run: () => (dialog = name) }))}
  />
  {#snippet editor(entry)}<PolicyEditor {entry} />{/snippet}
</LibraryScreen>

{#if dialog === 'Presets'}
  <Presets {onclose} />
{:else if dialog === 'Draft from chats'}
  <DraftPolicies {onclose} />
{:else if dialog === 'Audit log'}
  <AuditLog {onclose} />
{:else if dialog === 'Export as APS'}
  <ApsExport {onclose} />
{:else if dialog}
  <DryRun policies={enabledPolicies(library, {}).map(({ definition }) => definition)} {onclose} />
{/if}
