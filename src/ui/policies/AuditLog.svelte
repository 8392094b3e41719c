<script lang="ts">
  import { ACTIONS, POINTS, type Decision } from '../../agent';
  import { countOf } from '../../formats/plural';
  import { errorMessage } from '../../formats/result';
  import { filterRecords, toCsv, toJsonLines, type AuditRecord } from '../../policy/audit';
  import { MAX_AUDIT_RECORDS } from '../../store/audit-log';
  import { download } from '../browser/download';
  import Button from '../kit/Button.svelte';
  import Choice from '../kit/Choice.svelte';
  import Dialog from '../kit/Dialog.svelte';
  import { formatDateTime } from '../kit/format';
  import TextField from '../kit/TextField.svelte';
  import { useApp } from '../state/app';
  import DecisionRow from '../transcript/DecisionRow.svelte';

  const { onclose }: { onclose: () => void } = $props();
  const { store, chats, notices } = useApp();
  let records = $state.raw<AuditRecord[]>([]);
  const reading = store.audit.all().then((all) => (records = all));
  const filter = $state({ text: '', point: '', decision: '' });
  let shownCount = $state(100);
  const found = $derived(filterRecords(records, filter));
  const shown = $derived(found.slice(-shownCount).reverse());

  const toFilterOptions = (values: readonly string[]): Record<string, string> => ({
    '': 'Any',
    ...Object.fromEntries(values.map((value) => [value, value])),
  });

  function toDecision({ policy_id, interception_point, decision, ...rest }: AuditRecord): Decision {
    return { ...rest, policy: policy_id, point: interception_point, action: decision };
  }

  async function clear(): Promise<void> {
    const cleared = records;
    if (!(await notices.saving(store.audit.clear()))) return;
    onclose();
    notices.show({
      text: 'Cleared the audit log.',
      action: { label: 'Undo', run: () => notices.saving(store.audit.add(cleared)) },
    });
  }
</script>

<Dialog title="Audit log" wide {onclose}>
  <div class="filters">
    <TextField label="Policy, tool or reason" bind:value={filter.text} />
    <Choice label="Point" options={toFilterOptions(POINTS)} bind:value={filter.point} />
    <Choice
      label="Decision"
      options={toFilterOptions([...ACTIONS, 'evaluation_error'])}
      bind:value={filter.decision}
    />
  </div>
  {#await reading then}
    <p class="small" role="status">
      {found.length < records.length ? `${found.length} of ` : ''}{countOf(
        records.length,
        'decision',
      )}, newest first. The log keeps the last {MAX_AUDIT_RECORDS.toLocaleString('en')}, and never
      stores the content that was judged.
    </p>
  {:catch error}
    <p class="bad" role="alert">The log could not be read: {errorMessage(error)}</p>
  {/await}
  <div>
    {#each shown as record, index (record)}
      {@const { timestamp, tool_name, reason, match, session_id, message_id } = record}
      <DecisionRow
        decisions={[toDecision(record)]}
        summary={[formatDateTime(Date.parse(timestamp)), tool_name, reason ?? match]
          .filter(Boolean)
          .join(' · ')}
        joinsAbove={index > 0}
        joinsBelow={index < shown.length - 1}
      >
        {#if session_id !== 'trial'}<Button onclick={() => chats.reveal(session_id, message_id)}>
            Show in the chat
          </Button>{/if}
      </DecisionRow>
    {/each}
  </div>
  {#if found.length > shownCount}<div>
      <Button variant="quiet" onclick={() => (shownCount *= 4)}>Show more</Button>
    </div>{/if}
  {#snippet actions()}
    {#if found.length > 0}
      <Button variant="quiet" onclick={clear}>Clear the log</Button>
      <Button onclick={() => download('audit.jsonl', toJsonLines(found))}>
        Save as JSON Lines
      </Button>
      <Button onclick={() => download('audit.csv', toCsv(found))}>Save as CSV</Button>
    {/if}
    <Button onclick={onclose}>Close</Button>
  {/snippet}
</Dialog>

<style>
  .filters {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(140px, 1fr));
    gap: 6px 12px;
  }
</style>
