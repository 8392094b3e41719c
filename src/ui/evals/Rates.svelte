<script lang="ts">
  import { formatPercent } from '../../evals/report-text';
  import type { TrialStatistics } from '../../evals/statistics';
  import { formatOptional } from '../kit/format';

  const { names, tallies }: { names: string[]; tallies: TrialStatistics[] } = $props();
</script>

<!-- Hidden from screen readers, because the table below has the same figures. -->
<div class="rates" aria-hidden="true">
  {#each tallies as { rate, interval }, index (index)}
    <span class="clip">{names[index]}</span>
    <span class="track">
      {#if interval && rate !== undefined}
        <span
          class="range"
          style:left={formatPercent(interval[0])}
          style:right={formatPercent(1 - interval[1])}
        ></span>
        <span class="mark" style:left={formatPercent(rate)}></span>
      {/if}
    </span>
    <strong>{formatOptional(rate, formatPercent)}</strong>
  {/each}
</div>

<style>
  .rates {
    display: grid;
    grid-template-columns: fit-content(40%) minmax(60px, 1fr) max-content;
    align-items: center;
    gap: 6px 14px;
  }

  .track {
    position: relative;
    height: 10px;
    border-radius: 5px;
    background: var(--fill);

    > span {
      position: absolute;
      inset-block: 0;
      border-radius: inherit;
      background: var(--accent);
    }
  }

  .range {
    opacity: 0.3;
  }

  .mark {
    width: 10px;
    translate: -50%;
  }

  strong {
    text-align: end;
  }
</style>
