import { flushSync } from 'svelte';

/** Scrolling down to within this of the end counts as returning to it. */
const NEAR_END_PX = 40;

/** Keeps a growing list scrolled to its end, until the user scrolls up. */
export class ScrollFollower {
  #isFollowing = $state(true);
  #scroller?: HTMLElement;
  /** Where we last saw or put the view, so that our own scrolling is not taken for the user's. */
  #top = 0;
  readonly #endIsDrawn: () => boolean;

  constructor(endIsDrawn: () => boolean) {
    this.#endIsDrawn = endIsDrawn;
  }

  get isFollowing(): boolean {
    return this.#isFollowing;
  }

  /** An attachment for the element that scrolls. Its first child is what grows. */
  readonly attach = (scroller: HTMLElement): (() => void) => {
    this.#scroller = scroller;
    const observer = new ResizeObserver(() => this.#scrollToEnd());
    for (const element of [scroller, scroller.firstElementChild])
      if (element) observer.observe(element);
    scroller.onscroll = () => {
      const { scrollTop, scrollHeight, clientHeight } = scroller;
      if (scrollTop === this.#top) return;
      const left = scrollHeight - clientHeight - scrollTop;
      // When content shrinks, the view moves up too, but stays at the end.
      if (scrollTop < this.#top && left > 1) this.#isFollowing = false;
      else if (scrollTop > this.#top && left < NEAR_END_PX) this.#isFollowing = this.#endIsDrawn();
      this.#top = scrollTop;
    };
    return () => observer.disconnect();
  };

  resume(): void {
    this.#isFollowing = true;
    this.#scrollToEnd();
  }

  /** Lets go of the end, unless all that there is can be seen anyway. */
  pause(): void {
    if (this.#top > 0) this.#isFollowing = false;
  }

  /** Adds or removes content out of sight, and keeps an element where it is on screen. */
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
