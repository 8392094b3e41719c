import type { PolicyContext } from '../../../workbench/turn/policies';
import type { Services } from '../app';

/** What policies are asked with outside a turn. */
export async function createPolicyContext({
  sandbox,
  preferences,
}: Services): Promise<PolicyContext> {
  const { secrets = [] } = preferences.values;
  return {
    environment: { sandbox: await sandbox(), secrets },
    consents: preferences.policyServers,
  };
}
