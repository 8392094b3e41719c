<script lang="ts">
  import { ListX } from 'lucide';
  import { countOf } from '../../formats/plural';
  import LongText from '../kit/LongText.svelte';
  import Row from '../kit/Row.svelte';
  import Warnings from '../kit/Warnings.svelte';

  const { notes }: { notes: string[] } = $props();
  const SHOWN = 4;
  const NOTE_LENGTH = 400;
  const first = $derived(notes.slice(0, SHOWN));
  const isWhole = $derived(
    notes.length <= SHOWN && first.every((note) => note.length <= NOTE_LENGTH),
  );
</script>

<Warnings
  warnings={first.map((note) =>
    note.length > NOTE_LENGTH ? `${note.slice(0, NOTE_LENGTH)}…` : note,
  )}
/>
{#if !isWhole}
  <div>
    <Row
      icon={ListX}
      name={countOf(notes.length, 'note')}
      gist="The whole list of what is left out"
    >
      <LongText text={notes.join('\n')} />
    </Row>
  </div>
{/if}
