<script lang="ts">
  import Button from '../kit/Button.svelte';

  /**
   * `version` changes whenever more has been shown, so that a button that is still near the
   * viewport triggers again.
   */
  const { label, version, onreach }: { label: string; version: unknown; onreach: () => void } =
    $props();

  function watch(element: HTMLElement): () => void {
    const observer = new IntersectionObserver(
      (entries) => entries.at(-1)?.isIntersecting && onreach(),
      {
        root: element.closest('.scroller'),
        rootMargin: '600px',
      },
    );
    observer.observe(element);
    return () => observer.disconnect();
  }
</script>

<div {@attach version !== undefined && watch}>
  <Button variant="quiet" onclick={onreach}>{label}</Button>
</div>

<style>
  div {
    overflow-anchor: none;
    text-align: center;
  }
</style>
