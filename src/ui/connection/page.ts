import type { Page } from '../../models/connection';

export const thisPage = (): Page => ({
  origin: location.origin,
  isSafari: /^(?!.*Chrom).*Safari/.test(navigator.userAgent),
  async permission(name) {
    try {
      return (await navigator.permissions.query({ name: name as PermissionName })).state;
    } catch {
      return undefined;
    }
  },
});
