<script lang="ts">
  import {
    createHandoffRouter,
    GENERIC_HANDOFF_TOOL,
    listHandoffOptions,
    type ResolvedScenario,
  } from '../../scenarios/handoffs';
  import { BOX_HEIGHT, buildArrowPath, layOutRing, WIDTH } from './graph-layout';

  const { resolved, active }: { resolved: ResolvedScenario; active?: string } = $props();
  const id = $props.id();
  const { boxes, height } = $derived(layOutRing(resolved.agents.map(({ name }) => name)));

  const halfWidth = $derived(
    Math.max(0, ...boxes.map(({ x, width }) => Math.abs(x - WIDTH / 2) + width / 2)) + 4,
  );

  const arrows = $derived(
    resolved.agents.flatMap((agent) => {
      const ways = listHandoffOptions(agent, resolved);
      const from = boxes.find(({ name }) => name === agent.name);
      return boxes.flatMap((to) => {
        const way = ways.find((way) => way.to === to.name);
        if (!from || !way) return [];
        const route = createHandoffRouter(agent, resolved)(
          way.tool ?? GENERIC_HANDOFF_TOOL,
          way.to,
        );
        const silent = route.ok && !route.value.announced;
        return { ...way, silent, path: buildArrowPath(from, to, boxes) };
      });
    }),
  );
  const description = $derived(
    [
      `Handoffs: ${arrows.map(({ from, to }) => `${from} to ${to}`).join(', ') || 'none'}.`,
      active && `${active} is active.`,
    ]
      .filter(Boolean)
      .join(' '),
  );
</script>

<svg
  role="img"
  aria-label={description}
  viewBox="{WIDTH / 2 - halfWidth} 0 {halfWidth * 2} {height}"
  style:max-width="{halfWidth * 2.2}px"
>
  {#each ['plain', 'lit'] as tone (tone)}
    <marker
      id="{id}-{tone}"
      class={tone}
      viewBox="0 0 8 8"
      refX="7"
      refY="4"
      markerWidth="6"
      markerHeight="6"
      orient="auto"
    >
      <path d="M0 0L8 4L0 8Z" />
    </marker>
  {/each}
  {#each arrows as { from, to, tool, silent, path }, index (index)}
    {@const tone = from === active ? 'lit' : 'plain'}
    <path class={['arrow', tone, { silent }]} d={path} marker-end="url(#{id}-{tone})">
      <title>{from} to {to}, by {tool ?? GENERIC_HANDOFF_TOOL}</title>
    </path>
  {/each}
  {#each boxes as { name, label, x, y, width } (name)}
    <g class:active={name === active}>
      <title>{name}</title>
      <rect x={x - width / 2} y={y - BOX_HEIGHT / 2} {width} height={BOX_HEIGHT} rx="8" />
      <text {x} {y}>{label}</text>
    </g>
  {/each}
</svg>
{#if arrows.some(({ silent }) => silent)}<p class="small">A dashed handoff is silent.</p>{/if}

<style>
  svg {
    display: block;
    width: 100%;

    margin-inline: auto;
  }

  p {
    text-align: center;
  }

  .plain {
    color: var(--muted);
  }

  .lit {
    color: var(--accent);
  }

  marker {
    fill: currentColor;
  }

  .arrow {
    fill: none;
    stroke: currentColor;
    stroke-width: 1.3;
  }

  .silent {
    stroke-dasharray: 4 4;
  }

  rect {
    fill: var(--page);
    stroke: var(--edge);
  }

  text {
    fill: var(--text);
    font-size: 12.5px;
    font-weight: 500;
    text-anchor: middle;
    dominant-baseline: central;
  }

  .active rect {
    fill: var(--accent);
    stroke: var(--accent);
  }

  .active text {
    fill: var(--on-accent);
  }
</style>
