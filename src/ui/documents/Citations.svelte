<script lang="ts">
  import { FileText } from 'lucide';
  import type { DocumentPassage, Message, TextAttachment } from '../../agent';
  import { describeCitation, findCitations } from '../../documents/citations';
  import { collectCorpus, listFiles } from '../../documents/corpus';
  import Button from '../kit/Button.svelte';
  import { useApp } from '../state/app';
  import type { Session } from '../state/chat/session.svelte';
  import FileDialog from './FileDialog.svelte';

  interface Props {
    session: Session;
    /** The turn's replies and results. */
    messages: Message[];
    /** The id of the user's message that started the turn. */
    prompt: string | null;
    isLatest: boolean;
  }

  const { session, messages, prompt, isLatest }: Props = $props();
  const { library, preferences } = useApp();
  const question = $derived(session.branch.path.find(({ id }) => id === prompt)?.content ?? '');
  const citations = $derived(findCitations(messages, question));
  const note = $derived(
    messages
      .flatMap((message) => (message.role === 'assistant' && message.retrieval?.note) || [])
      .at(-1),
  );
  const wasSearched = $derived(
    messages.some((message) => message.role === 'assistant' && message.retrieval?.withheld.length),
  );
  let opened = $state.raw<{ file: TextAttachment; passage: DocumentPassage }>();

  async function open(passage: DocumentPassage): Promise<void> {
    await session.loaded;
    const ofAgents = library.agents.flatMap(
      ({ definition }) => definition.attached_documents ?? [],
    );
    const files = listFiles(collectCorpus(session.writer.tree.pathTo(prompt), ofAgents));
    // The document may have been removed from its agent since. The passage itself is in the chat.
    const file = files.find(({ name }) => name === passage.document) ?? {
      name: passage.document,
      text: passage.text,
    };
    opened = { file, passage };
  }
</script>

{#if note}<p class="small">{note}</p>{/if}
{#if citations.length > 0}
  <div class="line wrap" role="group" aria-label="Sources">
    <span class="small">Sources</span>
    {#each citations as passage, index (index)}
      <Button variant="chip" icon={FileText} onclick={() => open(passage)}>
        {describeCitation(passage)}
      </Button>
    {/each}
  </div>
{/if}
{#if isLatest && wasSearched && !preferences.values.embeddingModel}
  <p class="small">
    Searched by keywords.
    <a href="#/settings/documents">Search by meaning too</a>
  </p>
{/if}
{#if opened}<FileDialog {...opened} onclose={() => (opened = undefined)} />{/if}

<style>
  div,
  p {
    margin-top: 8px;
  }
</style>
