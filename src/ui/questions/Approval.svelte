<script lang="ts">
  import type { Answer, Question } from '../../agent';
  import { readJsonObject } from '../../formats/read-json';
  import Button from '../kit/Button.svelte';
  import Field from '../kit/Field.svelte';
  import LongText from '../kit/LongText.svelte';
  import SourceList from '../sources/SourceList.svelte';
  import type { Session } from '../state/chat/session.svelte';

  interface Props {
    question: Extract<Question, { kind: 'approval' }>;
    session?: Session;
    onanswer: (answer: Answer) => void;
  }

  const { question, session, onanswer }: Props = $props();
  const MAX_INLINE_LENGTH = 70;
  const toIndentedJson = (value: object): string => JSON.stringify(value, null, 2);

  /** Invisible characters, and those that reorder the text around them, are shown as escapes. */
  const text = $derived.by(() => {
    const escaped = toIndentedJson(question.arguments).replace(
      /[\p{Cf}\p{Zl}\p{Zp}]/gu,
      (character) => `\\u{${character.codePointAt(0)?.toString(16) ?? ''}}`,
    );
    return escaped.length > MAX_INLINE_LENGTH ? escaped : escaped.replace(/\n */g, ' ');
  });

  let edited = $derived(question.invalidEdit && toIndentedJson(question.invalidEdit.arguments));
  let error = $derived(question.invalidEdit?.message);

  function allow(choice: Answer['choice']): void {
    const read = edited === undefined ? undefined : readJsonObject(edited, 'The text');
    if (read?.ok === false) error = read.message;
    else onanswer({ choice, arguments: read?.value });
  }
</script>

{#if edited !== undefined}
  <Field label="Arguments" hint="The policies judge the edited arguments again." {error}>
    {#snippet children(control)}
      <textarea
        {...control}
        class="mono"
        spellcheck="false"
        bind:value={edited}
        {@attach (area) => area.focus()}></textarea>
    {/snippet}
  </Field>
{:else if text !== '{}'}
  <!-- svelte-ignore a11y_no_noninteractive_tabindex (The region scrolls, so the keyboard must reach it.) -->
  <div class="arguments" role="region" aria-label="Arguments" tabindex="0">
    <LongText mono {text} />
  </div>
{/if}
<SourceList
  sources={question.sources}
  args={question.arguments}
  {session}
  isWrittenByTool={question.isSubCall}
/>
{#if question.note}<div class="small"><LongText text={question.note} /></div>{/if}
<div class="line wrap">
  <Button variant="primary" onclick={() => allow('once')}>Allow once</Button>
  <Button onclick={() => allow('always')}>Always allow</Button>
  <Button onclick={() => onanswer({ choice: 'deny' })}>Deny</Button>
  {#if question.policies && edited === undefined}
    <span class="grow"></span>
    <Button variant="quiet" onclick={() => (edited = toIndentedJson(question.arguments))}>
      Edit arguments
    </Button>
  {/if}
</div>

<style>
  textarea {
    max-height: 40dvh;
  }

  .arguments {
    max-height: 40dvh;
    padding: 7px 10px;
    overflow-y: auto;
    border: 1px solid var(--warn-line);
    border-radius: var(--radius);
    background: var(--page);
  }
</style>
