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

export interface Route {
  screen: (typeof SCREENS)[number];
  /** The chat, or the entry of the library, that is on show. */
  id?: string;
}

export function hrefOf({ screen, id }: Route): string {
  if (id) return `#/${screen}/${encodeURIComponent(id.toWellFormed())}`;
  return screen === 'chat' ? '#/' : `#/${screen}`;
}

function routeOf(hash: string): Route {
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
  route = $state.raw(routeOf(location.hash));
  /** On a narrow screen, the sidebar covers the page while this is set. */
  menuOpen = $state(false);

  /** The dialog that is open over the screen. */
  overlay = $state<'palette' | 'rename' | 'export' | 'replay' | 'gguf'>();

  constructor() {
    addEventListener('hashchange', () => this.#arrive());
  }

  go(route: Route, how: 'pushState' | 'replaceState' = 'pushState'): void {
    if (hrefOf(route) !== location.hash) history[how](null, '', hrefOf(route));
    this.#arrive();
  }

  #arrive(): void {
    this.route = routeOf(location.hash);
    this.menuOpen = false;
  }
}
