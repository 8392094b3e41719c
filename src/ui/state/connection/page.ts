import type { PageContext } from '../../../models/connection';

/** Describes this page and its browser, so that a failed connection check can be diagnosed. */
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
