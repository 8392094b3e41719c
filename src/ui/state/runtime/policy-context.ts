import type { Sandbox } from '../../../sandbox/sandbox';
import type { PolicyContext } from '../../../workbench/turn/policies';
import type { PreferencesState } from '../preferences/preferences.svelte';

interface PolicyContextDependencies {
  sandbox: () => Promise<Sandbox>;
  preferences: PreferencesState;
}

/** Creates the context for evaluating policies outside a turn, as the tester and the dry run do. */
export async function createPolicyContext({
  sandbox,
  preferences,
}: PolicyContextDependencies): Promise<PolicyContext> {
  const { secrets = [] } = preferences.values;
  return {
    environment: { sandbox: await sandbox(), secrets },
    consents: preferences.policyServers,
  };
}
