<script lang="ts">
  import { isWork } from '../../agent/message';
  import { duration } from '../kit/format';
  import Section from '../kit/Section.svelte';
  import type { Session } from './session.svelte';

  const { session }: { session: Session } = $props();

  const spans = $derived.by(() => {
    const { path } = session.branch;
    const turn = path.slice(path.findLastIndex(({ role }) => role === 'user') + 1).filter(isWork);
    return turn.flatMap((message) => {
      const { id, role, createdAt: start, durationMs: ms } = message;
      const name =
        message.role === 'tool'
          ? message.name
          : message.simulated
            ? 'Simulated model'
            : message.model;
      return start === undefined || ms === undefined ? [] : { id, role, name, start, ms };
    });
  });
  const origin = $derived(spans[0]?.start ?? 0);
  const total = $derived(Math.max(1, ...spans.map(({ start, ms }) => start + ms - origin)));
</script>

<Section title="The latest turn">
  {#each spans as { id, role, name, start, ms } (id)}
    <div class="span">
      <code class="clip">{name}</code>
      <div class="track">
        <div
          class="bar {role}"
          style:margin-left="{((start - origin) / total) * 99}%"
          style:width="{(ms / total) * 99}%"
        ></div>
      </div>
      <span class="small">{duration(ms)}</span>
    </div>
  {:else}
    <p class="muted">Each step and call of a turn appears here, with the time that it took.</p>
  {/each}
</Section>

<style>
  .span {
    display: grid;
    grid-template-columns: 9rem 1fr 3.5rem;
    align-items: center;
    gap: 10px;
  }

  .small {
    text-align: end;
  }

  .bar {
    min-width: 3px;
    height: 10px;
    border-radius: 3px;
    background: var(--muted);
  }

  .tool {
    background: var(--accent);
  }
</style>
