<script lang="ts">
  import Choice from '../kit/Choice.svelte';
  import { toOptions } from '../kit/options';
  import { useApp } from '../state/app';

  const { connection, preferences } = useApp();
  const chosen = $derived(preferences.values.embeddingModel ?? '');
  const names = $derived.by(() => {
    const { status } = connection;
    // Only Ollama says which of its models can embed.
    const models = status?.ok
      ? status.models.filter(
          ({ capabilities }) =>
            status.api !== 'ollama' || (capabilities?.includes('embedding') ?? true),
        )
      : [];
    return [...models.map(({ name }) => name), chosen].filter(Boolean);
  });
</script>

<Choice
  label="Embedding model"
  hint="With a model of your main server, long documents are searched by meaning as well as by keywords. Their text is sent to that server."
  options={{ '': 'None: search by keywords', ...toOptions(names) }}
  bind:value={() => chosen, (name) => preferences.set({ embeddingModel: name || undefined })}
/>
