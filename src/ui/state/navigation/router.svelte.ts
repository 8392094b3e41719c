const SCREENS = [
  'chat',
  'tools',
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
  /** The chat, or the entry of the library, that is on show. */
  id?: string;
}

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

/** Routes live in the hash, so that the site works from any static folder. */
export class Router {
  route = $state.raw(parseRoute(location.hash));
  /** On a narrow screen, the sidebar covers the page while this is set. */
  isMenuOpen = $state(false);

  /** The dialog that is open over the screen. */
  overlay = $state<'palette' | 'rename' | 'export' | 'replay' | 'gguf'>();

  constructor() {
    addEventListener('hashchange', () => this.#readLocation());
  }

  go(route: PageRoute, how: 'pushState' | 'replaceState' = 'pushState'): void {
    if (toHref(route) !== location.hash) history[how](null, '', toHref(route));
    this.#readLocation();
  }

  #readLocation(): void {
    this.route = parseRoute(location.hash);
    this.isMenuOpen = false;
  }
}
