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

/** The state that all screens share. The members that are functions load their code on first use. */
export interface App extends ToolBackends {
  store: Store;
  router: Router;
  notices: Notices;
  preferences: PreferencesState;
  library: LibraryState;
  connection: ConnectionState;
  activity: Activity;
  chats: Chats;
  telemetry: () => Promise<Telemetry>;
  installed: () => Promise<InstalledModels>;
  evals: Once<Evals>;
  tabModels: () => Promise<TabModels>;
}

export const [useApp, provideApp] = createContext<App>();

/** Creates and connects all shared state. This is the only place that knows every state class. */
export function createApp(): App {
  const notices = new Notices();
  const channel = new BroadcastChannel(DATABASE_NAME);
  const database = openDatabase(DATABASE_NAME, () => notices.reportOutdated());
  const store = new Store(
    database,
    (event) => channel.postMessage(event),
    (kind) => notices.reportDamage(kind),
  );

  const query = new URLSearchParams(location.search);
  const preferences = new PreferencesState(store, notices);
  const router = new Router();
  const activity = new Activity();
  const library = new LibraryState({ store, notices, preferences });
  const connection: ConnectionState = new ConnectionState({
    preferences,
    query,
    connectInTab: async (model, listener) => (await tabModels()).connect(model, listener),
  });
  const backends = createToolBackends({
    store,
    library,
    preferences,
    notices,
    onToolsAdded: (added, known) => chats.current?.adoptTools(added, known),
  });
  const runtimeDeps = { library, connection, preferences, store, notices, ...backends };

  const tabModels = once(async () => {
    const { TabModels } = await import('./models/tab-models.svelte');
    return new TabModels({ store, preferences, notices, connection });
  });
  const telemetry = once(async () => {
    const { Telemetry } = await import('./telemetry/telemetry.svelte');
    return new Telemetry({ store, preferences, notices, connection, activity });
  });
  const installed = once(async () => {
    const { InstalledModels } = await import('./models/installed.svelte');
    return new InstalledModels({ connection, notices, telemetry });
  });
  const evals = once(async () => {
    const { Evals } = await import('./evals/evals.svelte');
    return Evals.open({ ...runtimeDeps, router });
  });
  const chats: Chats = new Chats(
    { ...runtimeDeps, router, telemetry },
    query.get('scenario')?.trim(),
  );

  const app = { ...runtimeDeps, router, activity, chats, tabModels, telemetry, installed, evals };
  channel.onmessage = ({ data }: MessageEvent<StoreEvent>) => applyStoreEvent(app, data);
  return app;
}

/** Brings this tab up to date after another tab, or the import worker, has written to the store. */
function applyStoreEvent(
  { chats, library, preferences, activity, evals }: App,
  event: StoreEvent,
): void {
  if (event.type === 'turns') activity.markTracesChanged();
  if (event.type === 'preferences') void preferences.reload();
  if (event.type === 'library' || event.type === 'imported') void library.reload();
  // `loading` is set only if this tab has opened evals, so the event never loads their code.
  if (event.type === 'drawers') void evals.loading?.then((state) => state.reload());
  chats.applyStoreEvent(event);
}
