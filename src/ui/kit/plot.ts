import uPlot from 'uplot';
import 'uplot/dist/uPlot.min.css';

export interface PlotLine {
  name: string;
  /** The name of one of the theme's colours. */
  colour: string;
  /** One value for each entry of `times`. */
  values: (number | undefined)[];
}

const HEIGHT = 150;

/** Draws lines over time at the width of `host`. Returns a function that removes the chart. */
export function plot(
  host: HTMLElement,
  times: number[],
  lines: PlotLine[],
  format: (value: number) => string,
): () => void {
  // A canvas understands neither CSS variables nor `light-dark`, so the browser computes each
  // colour first.
  const resolveColour = (name: string) => (): string => {
    host.style.color = `var(--${name})`;
    return getComputedStyle(host).color;
  };
  const axis = {
    stroke: resolveColour('muted'),
    font: '11px "Inter Variable", sans-serif',
    ticks: { show: false },
  };
  const options: uPlot.Options = {
    width: host.clientWidth,
    height: HEIGHT,
    ms: 1,
    legend: { show: false },
    cursor: { drag: { x: false }, y: false },
    scales: { y: { range: (_plot, _min, max) => [0, max ? max * 1.1 : 1] } },
    axes: [
      {
        ...axis,
        size: 24,
        space: 90,
        grid: { show: false },
        values: (_plot, ticks) => ticks.map((time) => formatTick(time, times)),
      },
      {
        ...axis,
        size: 56,
        grid: { stroke: resolveColour('line'), width: 1 },
        // Small values can round to the same label, which is then shown only once.
        values: (_plot, ticks) =>
          ticks.map(format).map((label, index, all) => (all.indexOf(label) === index ? label : '')),
      },
    ],
    series: [
      {},
      ...lines.map(({ colour }) => ({
        stroke: resolveColour(colour),
        width: 2,
        spanGaps: true,
        points: { show: true, size: 5, fill: resolveColour(colour) },
      })),
    ],
    hooks: {
      setCursor: [
        ({ cursor: { idx } }) => {
          const labels = lines.flatMap(({ name, values }) => {
            const value = values[idx ?? -1];
            return value === undefined ? [] : `${name} ${format(value)}`;
          });
          host.title = labels.join(', ');
        },
      ],
    },
  };
  const chart = new uPlot(
    options,
    [times, ...lines.map(({ values }) => values.map((value) => value ?? null))],
    host,
  );
  const observer = new ResizeObserver(() =>
    requestAnimationFrame(() => chart.setSize({ width: host.clientWidth, height: HEIGHT })),
  );
  const scheme = matchMedia('(prefers-color-scheme: dark)');
  observer.observe(host);
  scheme.onchange = () => chart.redraw();
  return () => {
    scheme.onchange = null;
    observer.disconnect();
    chart.destroy();
  };
}

function formatTick(time: number, times: number[]): string {
  const span = (times.at(-1) ?? 0) - (times[0] ?? 0);
  const timeStyle = span < 600_000 ? 'medium' : 'short';
  return new Date(time).toLocaleString(
    undefined,
    span > 2 * 86_400_000 ? { day: 'numeric', month: 'short' } : { timeStyle },
  );
}
