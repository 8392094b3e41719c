<script lang="ts">
  import { APS_LAYOUTS, writeAps, type ApsLayout } from '../../exchange/aps/write';
  import { toFileName } from '../../exchange/files/file-name';
  import type { Notation } from '../../formats/yaml';
  import { download } from '../browser/download';
  import Button from '../kit/Button.svelte';
  import Choice from '../kit/Choice.svelte';
  import Dialog from '../kit/Dialog.svelte';
  import Warnings from '../kit/Warnings.svelte';
  import { useApp } from '../state/app';

  const { onclose }: { onclose: () => void } = $props();
  const { library } = useApp();
  let which = $state('on');
  let shape = $state<ApsLayout>('typed');
  let notation = $state<Notation>('YAML');

  const options = $derived({
    on: 'All enabled policies',
    ...Object.fromEntries(
      library.policies.map(({ key, definition }) => [`one ${key}`, definition.id]),
    ),
  });
  const policies = $derived(
    library.policies
      .filter(({ key, enabled }) => (which === 'on' ? enabled : which === `one ${key}`))
      .map(({ definition }) => definition),
  );
  const { file, losses } = $derived(writeAps(policies, shape, notation));
  const title = $derived((which !== 'on' && policies[0]?.id) || 'policies');
</script>

<Dialog title="Export as APS" {onclose}>
  <p class="muted">
    For other engines of the Agent Policy Specification. A Paddock file keeps everything, including
    names.
  </p>
  <Choice label="Policies" {options} bind:value={which} />
  <div class="pair">
    <Choice label="Shape" options={APS_LAYOUTS} bind:value={shape} />
    <Choice label="Notation" options={{ YAML: 'YAML', JSON: 'JSON' }} bind:value={notation} />
  </div>
  <div role="status">
    <Warnings warnings={file ? losses : [...losses, 'There is nothing to write.']} />
  </div>
  {#snippet actions()}
    <Button onclick={onclose}>Close</Button>
    <Button
      variant="primary"
      disabled={!file}
      onclick={() => file && download(toFileName(title, file.extension), file.content)}
    >
      Download
    </Button>
  {/snippet}
</Dialog>
