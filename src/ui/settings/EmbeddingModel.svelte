<script lang="ts">
  import Choice from '../kit/Choice.svelte';
  import { toOptions } from '../kit/options';
  import { useApp } from '../state/app';

  const { connection, preferences } = useApp();
  const chosen = $derived(preferences.values.embeddingModel ?? '');
  const names = $derived.by(() => {
    const { status } = connection;
    const models = status?.ok ? (status.embeddingModels ?? status.models) : [];
    return [...models.map(({ name }) => name), chosen].filter(Boolean);
  });
</script>

<Choice
  label="Embedding model"
  hint="With a model of your main server, long documents are searched by meaning as well as by keywords. Their text is sent to that server. On Ollama, get a small one with: ollama pull all-minilm"
  options={{ '': 'None: search by keywords', ...toOptions(names) }}
  bind:value={() => chosen, (name) => preferences.set({ embeddingModel: name || undefined })}
/>
