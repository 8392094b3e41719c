import { flushSync } from 'svelte';

/** Scrolling down to within this distance of the end resumes following. */
const NEAR_END_PX = 40;

/** Keeps a growing list scrolled to its end, until the user scrolls up. */
export class ScrollFollower {
  #isFollowing = $state(true);
  #scroller?: HTMLElement;
  /** The last known scroll position, so that scrolling by this class is not taken for the user's. */
  #top = 0;
  readonly #endIsDrawn: () => boolean;

  constructor(endIsDrawn: () => boolean) {
    this.#endIsDrawn = endIsDrawn;
  }

  get isFollowing(): boolean {
    return this.#isFollowing;
  }

  /** A Svelte attachment for the scrolling element, whose first child is the content that grows. */
  readonly attach = (scroller: HTMLElement): (() => void) => {
    this.#scroller = scroller;
    const observer = new ResizeObserver(() => this.#scrollToEnd());
    for (const element of [scroller, scroller.firstElementChild])
      if (element) observer.observe(element);
    scroller.onscroll = () => {
      const { scrollTop, scrollHeight, clientHeight } = scroller;
      if (scrollTop === this.#top) return;
      const distanceToEnd = scrollHeight - clientHeight - scrollTop;
      // When content shrinks, the view moves up too, but stays at the end.
      if (scrollTop < this.#top && distanceToEnd > 1) this.#isFollowing = false;
      else if (scrollTop > this.#top && distanceToEnd < NEAR_END_PX)
        this.#isFollowing = this.#endIsDrawn();
      this.#top = scrollTop;
    };
    return () => observer.disconnect();
  };

  resume(): void {
    this.#isFollowing = true;
    this.#scrollToEnd();
  }

  /** Stops following, unless all of the content is visible anyway. */
  pause(): void {
    if (this.#top > 0) this.#isFollowing = false;
  }

  /** Runs a change that adds or removes content out of sight, and keeps `anchor` where it is on screen. */
  keepInPlace(anchor: Element | null | undefined, change: () => void): void {
    const before = anchor?.getBoundingClientRect().top ?? 0;
    flushSync(change);
    if (!this.#scroller || !anchor?.isConnected) return;
    this.#scroller.scrollTop += anchor.getBoundingClientRect().top - before;
    this.#top = this.#scroller.scrollTop;
  }

  stop(): void {
    this.#isFollowing = false;
  }

  #scrollToEnd(): void {
    if (!this.#isFollowing || !this.#scroller) return;
    this.#scroller.scrollTop = this.#scroller.scrollHeight;
    this.#top = this.#scroller.scrollTop;
  }
}
