<script lang="ts">
  import type { ChartData } from './read-result';
  import { createScale } from './scale';

  const { chart }: { chart: ChartData } = $props();
  const { type, points } = $derived(chart);

  const HEIGHT = 220;
  const MARGIN = { top: 10, right: 20, bottom: 24, left: 52 };
  const CHARACTER_WIDTH = 6.5;
  const MIN_LABEL_WIDTH = 70;
  const formatter = new Intl.NumberFormat('en', {
    notation: 'compact',
    maximumSignificantDigits: 6,
  });

  let width = $state(600);
  const plotWidth = $derived(width - MARGIN.left - MARGIN.right);
  const slotWidth = $derived(plotWidth / points.length);
  /** A bar's length stands for its value, so bars start at zero. */
  const yScale = $derived(
    createScale([...points.map(({ y }) => y), ...(type === 'bar' ? [0] : [])]),
  );
  /** Absent if the points are evenly spaced categories. */
  const xScale = $derived(
    type !== 'bar' && points.every(({ x }) => typeof x === 'number')
      ? createScale(points.map(({ x }) => Number(x)))
      : undefined,
  );

  const toY = (value: number): number =>
    MARGIN.top + (1 - yScale.place(value)) * (HEIGHT - MARGIN.top - MARGIN.bottom);
  const toX = (value: string | number, index: number): number =>
    MARGIN.left + (xScale ? xScale.place(Number(value)) * plotWidth : (index + 0.5) * slotWidth);

  const labels = $derived.by(() => {
    if (xScale) return xScale.ticks.map((tick) => ({ at: toX(tick, 0), text: String(tick) }));
    const every = Math.ceil(MIN_LABEL_WIDTH / slotWidth);
    const room = Math.floor((slotWidth * every) / CHARACTER_WIDTH);
    const shorten = (text: string): string =>
      text.length > room ? `${text.slice(0, room - 1)}…` : text;
    return points.flatMap(({ x }, index) =>
      index % every === 0 ? { at: toX(x, index), text: shorten(String(x)) } : [],
    );
  });
</script>

<figure bind:clientWidth={width}>
  <figcaption class="caption">{chart.y} by {chart.x}</figcaption>
  <svg
    width="100%"
    height={HEIGHT}
    role="img"
    aria-label="A {type} chart of {chart.y} by {chart.x}. Its values are in the table below."
  >
    {#each yScale.ticks as tick, index (index)}
      <line x1={MARGIN.left} x2={width - MARGIN.right} y1={toY(tick)} y2={toY(tick)} />
      <text x={MARGIN.left - 6} y={toY(tick) + 4} text-anchor="end">{formatter.format(tick)}</text>
    {/each}
    {#each labels as { at, text }, index (index)}<text x={at} y={HEIGHT - 6} text-anchor="middle">
        {text}
      </text>{/each}
    {#if type === 'line'}<polyline
        points={points.map(({ x, y }, index) => `${toX(x, index)},${toY(y)}`).join(' ')}
      />{/if}
    {#each points as { x, y }, index (index)}
      {#if type === 'bar'}
        <rect
          x={toX(x, index) - slotWidth * 0.35}
          width={slotWidth * 0.7}
          y={Math.min(toY(y), toY(0))}
          height={Math.abs(toY(y) - toY(0))}
        >
          <title>{x}: {y}</title>
        </rect>
      {:else}
        <circle cx={toX(x, index)} cy={toY(y)} r="3"><title>{x}: {y}</title></circle>
      {/if}
    {/each}
  </svg>
  {#if chart.skipped > 0}<p class="small">
      Rows that have no number, and are not drawn: {chart.skipped}.
    </p>{/if}
</figure>

<style>
  figure {
    margin: 0;
  }

  svg {
    fill: var(--accent);
  }

  line {
    stroke: var(--line);
  }

  text {
    fill: var(--muted);
    font-size: 11px;
  }

  polyline {
    fill: none;
    stroke: var(--accent);
    stroke-width: 2;
  }
</style>
