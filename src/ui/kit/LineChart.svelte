<script lang="ts" module>
  import { plot, type PlotLine } from './plot';

  /** A line of the chart. `overall` is its value for the whole period, which the legend shows. */
  export type ChartLine = Omit<PlotLine, 'colour'> & { overall: number | undefined };
</script>

<script lang="ts">
  import { formatOptional } from './format';

  interface Props {
    title: string;
    times: number[];
    lines: ChartLine[];
    format: (value: number) => string;
  }

  const { title, times, lines, format }: Props = $props();
  const COLOURS = ['accent', 'code-number'];
  const coloured = $derived(
    lines.map((line, index) => ({ ...line, colour: COLOURS[index] ?? 'muted' })),
  );
</script>

<figure class="stack">
  <figcaption>
    <h2 class="caption">{title}</h2>
    <p class="line wrap">
      {#each coloured as { name, colour, overall } (name)}
        <span>
          <span class="key" style:background="var(--{colour})"></span>
          <span class="small">{name}</span> <strong>{formatOptional(overall, format)}</strong>
        </span>
      {/each}
    </p>
  </figcaption>
  <div
    class="canvas"
    aria-hidden="true"
    {@attach (host) => plot(host, times, coloured, format)}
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
