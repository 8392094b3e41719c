<script lang="ts">
  import { ListX } from 'lucide';
  import { countOf } from '../../formats/plural';
  import LongText from '../kit/LongText.svelte';
  import Row from '../kit/Row.svelte';
  import Warnings from '../kit/Warnings.svelte';

  const { notes }: { notes: string[] } = $props();
  const MAX_SHOWN = 4;
  const MAX_NOTE_LENGTH = 400;
  const first = $derived(notes.slice(0, MAX_SHOWN));
  const showsAll = $derived(
    notes.length <= MAX_SHOWN && first.every((note) => note.length <= MAX_NOTE_LENGTH),
  );
</script>

<Warnings
  warnings={first.map((note) =>
    note.length > MAX_NOTE_LENGTH ? `${note.slice(0, MAX_NOTE_LENGTH)}…` : note,
  )}
/>
{#if !showsAll}
  <div>
    <Row
      icon={ListX}
      name={countOf(notes.length, 'note')}
      summary="The whole list of what is left out"
    >
      <LongText text={notes.join('\n')} />
    </Row>
  </div>
{/if}
