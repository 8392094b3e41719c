<script lang="ts">
  import { LoaderCircle } from 'lucide';
  import Icon from './Icon.svelte';
</script>

<!-- The wrapper rotates, because rotating the SVG itself would repaint it on the main thread in every frame. -->
<span><Icon of={LoaderCircle} /></span>

<style>
  span {
    display: flex;
    flex: none;
  }

  @media (prefers-reduced-motion: no-preference) {
    span {
      animation: spin 1s steps(12) infinite;
    }
  }

  @keyframes spin {
    to {
      transform: rotate(1turn);
    }
  }
</style>
