import uPlot from 'uplot';
import 'uplot/dist/uPlot.min.css';

export interface PlotLine {
  name: string;
  /** The name of one of the theme's colours. */
  colour: string;
  /** One for each time. */
  values: (number | undefined)[];
}

const HEIGHT = 150;

/** Draws lines over time, as wide as the host is. The function returned takes them away. */
export function plot(
  host: HTMLElement,
  times: number[],
  lines: PlotLine[],
  format: (value: number) => string,
): () => void {
  // A canvas knows neither variables nor `light-dark`, so the browser is asked what they come to.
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
    scales: { y: { range: (_plot, _least, most) => [0, most ? most * 1.1 : 1] } },
    axes: [
      {
        ...axis,
        size: 24,
        space: 90,
        grid: { show: false },
        values: (_plot, ticks) => ticks.map((at) => formatTick(at, times)),
      },
      {
        ...axis,
        size: 56,
        grid: { stroke: resolveColour('line'), width: 1 },
        // Small figures can round to the same words.
        values: (_plot, ticks) =>
          ticks.map(format).map((words, at, all) => (all.indexOf(words) === at ? words : '')),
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
          const values = lines.flatMap(({ name, values: { [idx ?? -1]: value } }) =>
            value === undefined ? [] : `${name} ${format(value)}`,
          );
          host.title = values.join(', ');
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

function formatTick(at: number, times: number[]): string {
  const span = (times.at(-1) ?? 0) - (times[0] ?? 0);
  const timeStyle = span < 600_000 ? 'medium' : 'short';
  return new Date(at).toLocaleString(
    undefined,
    span > 2 * 86_400_000 ? { day: 'numeric', month: 'short' } : { timeStyle },
  );
}
