import type { Policy } from '../../policy/policy';
import type { Policing } from '../../workbench/policing';
import type { Services } from '../app';

/** What policies are asked with outside a turn. */
export async function policingOf(
  { sandbox, preferences }: Services,
  policies: readonly Policy[],
): Promise<Policing> {
  const { secrets = [] } = preferences.values;
  return {
    policies,
    world: { sandbox: await sandbox(), secrets },
    consents: preferences.policyServers,
  };
}
