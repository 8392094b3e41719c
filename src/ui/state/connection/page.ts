import type { PageContext } from '../../../models/connection';

export const describePage = (): PageContext => ({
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
