<script lang="ts">
  import type { Summary } from '../../telemetry/summary';
  import { figure } from '../kit/format';
  import type { Measure } from './measures';
  import { plot } from './plot';

  const {
    measure,
    turns,
    stretches,
  }: {
    measure: Measure;
    turns: readonly Summary[];
    stretches: { at: number; turns: Summary[] }[];
  } = $props();
  const COLOURS = ['accent', 'code-number'];

  const lines = $derived(
    measure.lines.map(({ name, of }, index) => ({
      name,
      colour: COLOURS[index] ?? 'muted',
      whole: of(turns),
      values: stretches.map(({ turns }) => of(turns)),
    })),
  );
</script>

<figure class="stack">
  <figcaption>
    <h2 class="caption">{measure.title}</h2>
    <p class="line wrap">
      {#each lines as { name, colour, whole } (name)}
        <span>
          <span class="key" style:background="var(--{colour})"></span>
          <span class="small">{name}</span> <strong>{figure(whole, measure.format)}</strong>
        </span>
      {/each}
    </p>
  </figcaption>
  <div
    class="canvas"
    aria-hidden="true"
    {@attach (host) =>
      plot(
        host,
        stretches.map(({ at }) => at),
        lines,
        measure.format,
      )}
  ></div>
</figure>

<style>
  figure {
    gap: 4px;
    margin: 0;
    padding: 10px 12px 4px;
    border: 1px solid var(--line);
    border-radius: 9px;
  }

  p {
    gap: 0 16px;
  }

  strong {
    font-size: 1.0625rem;
    font-weight: 600;
  }

  .key {
    display: inline-block;
    width: 8px;
    height: 8px;
    border-radius: 50%;
  }

  .canvas {
    height: 150px;
    overflow: hidden;
  }
</style>
