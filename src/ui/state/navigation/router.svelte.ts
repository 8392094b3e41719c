const SCREENS = [
  'chat',
  'tools',
  'skills',
  'mcp',
  'policies',
  'agents',
  'scenarios',
  'evals',
  'models',
  'monitor',
  'settings',
] as const;

export interface PageRoute {
  screen: (typeof SCREENS)[number];
  /** The id of the chat, the library entry or the section that the screen shows. */
  id?: string;
}

type Overlay = 'palette' | 'rename' | 'export' | 'replay' | 'gguf' | 'compare';

export function toHref({ screen, id }: PageRoute): string {
  if (id) return `#/${screen}/${encodeURIComponent(id.toWellFormed())}`;
  return screen === 'chat' ? '#/' : `#/${screen}`;
}

function parseRoute(hash: string): PageRoute {
  const [, name, id] = hash.split('/');
  const screen = SCREENS.find((screen) => screen === name);
  try {
    return screen ? { screen, id: id && decodeURIComponent(id) } : { screen: 'chat' };
  } catch {
    return { screen: screen ?? 'chat', id };
  }
}

/**
 * The current screen and what is open over it. Routes are kept in the hash, so that the site works
 * from any static folder.
 */
export class Router {
  #route = $state.raw(parseRoute(location.hash));
  #isMenuOpen = $state(false);

  #overlay = $state<Overlay>();
  #overlaySubject = $state<string>();

  constructor() {
    addEventListener('hashchange', () => this.#readLocation());
  }

  get route(): PageRoute {
    return this.#route;
  }

  /** The screen that shows the route. Some routes are tabs of another screen. */
  get screen(): Exclude<PageRoute['screen'], 'scenarios' | 'skills' | 'mcp'> {
    const { screen } = this.#route;
    if (screen === 'skills' || screen === 'mcp') return 'tools';
    return screen === 'scenarios' ? 'agents' : screen;
  }

  /** Whether the sidebar covers the page, on a narrow screen. */
  get isMenuOpen(): boolean {
    return this.#isMenuOpen;
  }

  /** The dialog that is open over the screen. */
  get overlay(): Overlay | undefined {
    return this.#overlay;
  }

  /** The id of the message that the dialog is about, if it is about one. */
  get overlaySubject(): string | undefined {
    return this.#overlaySubject;
  }

  go(route: PageRoute, how: 'pushState' | 'replaceState' = 'pushState'): void {
    if (toHref(route) !== location.hash) history[how](null, '', toHref(route));
    this.#readLocation();
  }

  openMenu(): void {
    this.#isMenuOpen = true;
  }

  closeMenu(): void {
    this.#isMenuOpen = false;
  }

  openOverlay(overlay: Overlay, subject?: string): void {
    this.#overlaySubject = subject;
    this.#overlay = overlay;
  }

  closeOverlay(): void {
    this.#overlay = undefined;
  }

  #readLocation(): void {
    this.#route = parseRoute(location.hash);
    this.#isMenuOpen = false;
  }
}
