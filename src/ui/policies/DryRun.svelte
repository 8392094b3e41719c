<script lang="ts">
  import { countOf } from '../../formats/plural';
  import type { Policy } from '../../policy/policy';
  import Button from '../kit/Button.svelte';
  import Dialog from '../kit/Dialog.svelte';
  import DryRunResults from './DryRunResults.svelte';

  const { policies, onclose }: { policies: Policy[]; onclose: () => void } = $props();
  const subject = $derived(
    policies.length === 1 ? policies[0]?.id : countOf(policies.length, 'policy', 'policies'),
  );
  let results = $state<ReturnType<typeof DryRunResults>>();
</script>

<Dialog title="Dry run of {subject}" wide {onclose}>
  <DryRunResults {policies} bind:this={results} />
  {#snippet actions()}
    <Button onclick={onclose}>{results?.isRunning() ? 'Cancel' : 'Close'}</Button>
  {/snippet}
</Dialog>
