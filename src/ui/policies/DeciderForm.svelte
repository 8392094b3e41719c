<script lang="ts">
  import type { SandboxError } from '../../sandbox/protocol/messages';
  import { afterTyping } from '../kit/after-typing';
  import Choice from '../kit/Choice.svelte';
  import CodeEditor from '../kit/CodeEditor.svelte';
  import Section from '../kit/Section.svelte';
  import TextField from '../kit/TextField.svelte';
  import { useApp } from '../state/app';
  import type { FormProps } from './policy-fields';

  const { fields, set, errorAt }: FormProps = $props();
  const { preferences, sandbox } = useApp();
  const { type, source, secret } = $derived(fields);
  const secrets = $derived(
    [secret, ...(preferences.values.secrets ?? []).map(({ name }) => name)].filter(Boolean),
  );
  let mark = $state.raw<SandboxError>();

  $effect(() => {
    const text = source;
    if (type !== 'script') return undefined;
    return afterTyping(
      async () => (await sandbox()).parse(text),
      (parsed) => (mark = parsed.ok ? undefined : parsed.error),
    );
  });
</script>

<!-- The part of the form for a policy that a script or a server decides. -->
{#if type === 'script'}
  <div class="stack code">
    <CodeEditor
      label="Script"
      language="typescript"
      text={source}
      {mark}
      onchange={(source) => set({ source })}
    />
  </div>
{:else if type !== 'rego'}
  <Section title="Server">
    <TextField
      label="Address"
      mono
      placeholder="http://localhost:{type === 'opa' ? 8181 : 8080}"
      hint="Without a path, {type === 'opa'
        ? '/v1/data/aps/ and the point'
        : '/aps/evaluate'} is added. The server must allow CORS{type === 'opa'
        ? ', which OPA does only behind a proxy'
        : ''}."
      error={errorAt('url')}
      bind:value={() => fields.url, (url) => set({ url })}
    />
    <Choice
      label="Secret"
      hint="A header from Settings, sent with each request."
      options={{ '': 'None', ...Object.fromEntries(secrets.map((name) => [name, name])) }}
      bind:value={() => secret, (secret) => set({ secret })}
    />
  </Section>
{/if}

<style>
  .code {
    flex: none;
    height: 280px;
  }
</style>
