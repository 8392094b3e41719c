<script lang="ts">
  import Button from '../kit/Button.svelte';
  import CodeBlock from '../markdown/CodeBlock.svelte';
  import { useApp } from '../state/app';
  import { createTool, EXAMPLE_SOURCES } from '../state/library/new-tool';

  const { onbrowse }: { onbrowse: () => void } = $props();
  const { library, router } = useApp();
</script>

<div class="stack">
  <h2>A tool is one function</h2>
  <p class="muted">
    The model chooses <code>args</code>, and reads what you return. The function runs in a sandbox.
    It reaches files, stored values and the web only through <code>host</code>, and only as you
    grant.
  </p>
  <CodeBlock code={EXAMPLE_SOURCES.typescript.trim()} language="ts" />
  <div class="line wrap">
    <Button
      variant="primary"
      onclick={() => router.go({ screen: 'tools', id: createTool(library) })}
    >
      Start from this example
    </Button>
    <Button onclick={onbrowse}>Browse the gallery</Button>
  </div>
</div>

<style>
  .stack {
    gap: 14px;
    width: min(540px, 100% - 32px);
    margin: 12dvh auto 16px;
  }

  h2 {
    font-size: 1.125rem;
  }
</style>
