import { createContext } from 'svelte';
import { DATABASE_NAME, openDatabase } from '../../store/database';
import { Store, type StoreEvent } from '../../store/store';
import { Chats } from './chat/chats.svelte';
import { ConnectionState } from './connection/connection.svelte';
import type { Evals } from './evals/evals.svelte';
import { LibraryState } from './library/library.svelte';
import { once, type Once } from './loading/once';
import type { InstalledModels } from './models/installed.svelte';
import type { TabModels } from './models/tab-models.svelte';
import { Router } from './navigation/router.svelte';
import { Notices } from './notices/notices.svelte';
import { PreferencesState } from './preferences/preferences.svelte';
import { createToolBackends, type ToolBackends } from './runtime/tool-backends';
import { Activity } from './telemetry/activity.svelte';
import type { Telemetry } from './telemetry/telemetry.svelte';

/** What the state of a chat works with. */
export interface Services extends ToolBackends {
  store: Store;
  router: Router;
  notices: Notices;
  preferences: PreferencesState;
  library: LibraryState;
  connection: ConnectionState;
  activity: Activity;
  telemetry: () => Promise<Telemetry>;
  installed: () => Promise<InstalledModels>;
  evals: Once<Evals>;
  tabModels: () => Promise<TabModels>;
}

/** The state that all screens share. */
export interface App extends Services {
  chats: Chats;
}

export const [useApp, provideApp] = createContext<App>();

export function createApp(): App {
  const notices = new Notices();
  const channel = new BroadcastChannel(DATABASE_NAME);
  const database = openDatabase(DATABASE_NAME, () => notices.reportOutdated());
  const store = new Store(
    database,
    (news) => channel.postMessage(news),
    (what) => notices.reportDamage(what),
  );

  const query = new URLSearchParams(location.search);
  const preferences = new PreferencesState(store, notices);
  const services: Services = {
    store,
    notices,
    preferences,
    router: new Router(),
    library: new LibraryState(store, notices, preferences),
    connection: new ConnectionState(preferences, query, () => services.tabModels()),
    tabModels: once(
      async () => new (await import('./models/tab-models.svelte')).TabModels(services),
    ),
    activity: new Activity(),
    telemetry: once(
      async () => new (await import('./telemetry/telemetry.svelte')).Telemetry(services),
    ),
    installed: once(
      async () => new (await import('./models/installed.svelte')).InstalledModels(services),
    ),
    evals: once(async () => (await import('./evals/evals.svelte')).Evals.open(services)),
    ...createToolBackends(),
  };
  const app = { ...services, chats: new Chats(services, query.get('scenario')?.trim()) };
  channel.onmessage = ({ data }: MessageEvent<StoreEvent>) => applyStoreEvent(app, data);
  return app;
}

function applyStoreEvent(
  { chats, library, preferences, activity, evals }: App,
  news: StoreEvent,
): void {
  if (news.type === 'turns') activity.traceVersion++;
  if (news.type === 'preferences') void preferences.reload();
  if (news.type === 'library' || news.type === 'imported') void library.reload();
  if (news.type === 'drawers') void evals.loading?.then((state) => state.reload());
  chats.applyStoreEvent(news);
}
