<script lang="ts">
  import { describePolicy } from '../../policy/describe';
  import type { Policy } from '../../policy/policy';
  import { freeName } from '../../workbench/library';
  import { useApp } from '../app';
  import LibraryScreen from '../library/LibraryScreen.svelte';
  import PolicyEditor from './PolicyEditor.svelte';

  const { library } = useApp();
  const words = {
    title: 'Policies',
    create: 'New policy',
    switches: 'A policy that is switched on here binds every chat that makes no exception.',
    empty:
      'A policy allows or denies what goes to the model, the calls that it makes, and what it replies. Write one, or import a file.',
  };

  function create(): string {
    const policy: Policy = {
      id: freeName(library, 'policies', 'no-delete'),
      applies_to: ['tool_call'],
      condition: { field: 'tool_name', equals: 'delete_file' },
      action: 'deny',
      reason: 'Read only',
    };
    return library.create('policies', policy, true);
  }
</script>

<LibraryScreen
  kind="policies"
  {words}
  entries={library.policies}
  summaryOf={describePolicy}
  {create}
>
  {#snippet editor(entry)}<PolicyEditor {entry} />{/snippet}
</LibraryScreen>
