<script lang="ts">
  import { untrack } from 'svelte';
  import type { ColumnFormat, TextAttachment } from '../../agent';
  import { toTableName } from '../../documents/names';
  import type { TableReading } from '../../documents/tables/table';
  import { countOf } from '../../formats/plural';
  import { errorMessage } from '../../formats/result';
  import Notice from '../kit/Notice.svelte';
  import NumberField from '../kit/NumberField.svelte';
  import Table from '../kit/Table.svelte';
  import { useApp } from '../state/app';

  const {
    file,
    oncorrect,
  }: { file: TextAttachment; oncorrect: (file: TextAttachment, notes: string[]) => void } =
    $props();
  const { documents } = useApp();

  const FORMAT_LABELS: Record<ColumnFormat, string> = {
    text: 'Text',
    'number-point': 'Number, as 1,234.5',
    'number-comma': 'Number, as 1.234,5',
    'date-day-first': 'Date, day first',
    'date-month-first': 'Date, month first',
  };

  let corrections = $state.raw(untrack(() => file.corrections ?? {}));
  let reading = $state.raw<TableReading>();
  let error = $state<string>();

  /** Reads the table, and returns whether it could be read. */
  async function read(table: TextAttachment): Promise<boolean> {
    const result = await documents()
      .then((engine) => engine.readTable(table))
      .catch((cause: unknown) => ({ ok: false, message: errorMessage(cause) }) as const);
    error = result.ok ? undefined : result.message;
    if (result.ok) reading = result.value;
    return result.ok;
  }

  async function correct(changes: TextAttachment['corrections']): Promise<void> {
    corrections = { ...corrections, ...changes };
    const corrected = { ...file, corrections };
    if (await read(corrected)) oncorrect(corrected, reading?.notes ?? []);
  }

  function setFormat(column: string, format: ColumnFormat): void {
    const others = corrections.formats?.filter((other) => other.column !== column) ?? [];
    void correct({ formats: [...others, { column, format }] });
  }

  void read(untrack(() => file));
</script>

{#if error}<Notice tone="bad" alert><p>{error}</p></Notice>{/if}
{#if reading}
  <p>The table <code>{toTableName(file.name)}</code> has {countOf(reading.rowCount, 'row')}.</p>
  {#if reading.notes.length > 0}
    <Notice tone="warn">
      {#each reading.notes as note, index (index)}<p>{note}</p>{/each}
    </Notice>
  {/if}
  <Table
    label="Columns"
    prose
    columns={['Column', 'Format', 'Written as', 'Read as']}
    rows={reading.columns}
    empty="No columns."
  >
    {#snippet cells({ name, format, unit, example, isAdded })}
      <td>{name}{unit && ` (${unit})`}</td>
      <td>
        <select
          aria-label="Format of {name}"
          disabled={isAdded}
          bind:value={() => format, (chosen) => setFormat(name, chosen)}
        >
          {#each Object.entries(FORMAT_LABELS) as [value, label] (value)}<option {value}>
              {label}
            </option>{/each}
        </select>
      </td>
      <td>{example?.written}</td>
      <td>{example?.value}</td>
    {/snippet}
  </Table>
  <NumberField
    label="Header row"
    hint="Enter 0 if the table has no header."
    integer
    min={0}
    placeholder={String(reading.headerRow)}
    value={corrections.headerRow}
    onchange={(headerRow) => correct({ headerRow })}
  />
  <label class="line">
    <input
      type="checkbox"
      bind:checked={() => !!corrections.keepsAllRows, (keepsAllRows) => correct({ keepsAllRows })}
    />
    Count every row as data, including totals
  </label>
{:else if !error}
  <p class="muted">Reading the table…</p>
{/if}
