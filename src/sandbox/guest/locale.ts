import type { DateMethod, GuestApi, IntlService } from './guest-api';

type IntlArguments = [locales?: string | string[], options?: object];

const METHODS: Record<IntlService, string[]> = {
  NumberFormat: ['format', 'formatToParts', 'formatRange'],
  DateTimeFormat: ['format', 'formatToParts', 'formatRange'],
  Collator: ['compare'],
  PluralRules: ['select'],
  ListFormat: ['format', 'formatToParts'],
  RelativeTimeFormat: ['format', 'formatToParts'],
  DisplayNames: ['of'],
};

/** Provides `Intl` and the locale-aware methods inside the engine, by calling the worker's own. */
export default function ({ native }: GuestApi): object {
  /**
   * JSON has no BigInt, NaN or Date, so these are sent as a string or a number that `Intl` also
   * accepts.
   */
  function toJsonSafe(value: unknown): unknown {
    const plain = value instanceof Date ? value.getTime() : value;
    const isExotic = typeof plain === 'bigint' || (typeof plain === 'number' && !isFinite(plain));
    return isExotic ? String(plain) : plain;
  }

  function callIntl(
    service: IntlService,
    [locales, options]: IntlArguments,
    method: string,
    values: unknown[],
  ): unknown {
    return native(
      'intl',
      service,
      locales ?? null,
      options ?? null,
      method,
      values.map(toJsonSafe),
    );
  }

  const services = Object.entries(METHODS).map(([name, methods]) => {
    function Service(...settings: IntlArguments): object {
      const bind = (method: string): [string, unknown] => [
        method,
        (...values: unknown[]) => callIntl(name as IntlService, settings, method, values),
      ];
      return Object.fromEntries([...methods, 'resolvedOptions'].map(bind));
    }
    return [name, Service] as const;
  });

  const dateMethod = (method: DateMethod) =>
    function (this: Date, ...[locales, options]: IntlArguments): string {
      return native('formatDate', method, this.getTime(), locales ?? null, options ?? null);
    };

  return {
    Intl: Object.fromEntries(services),
    toLocaleDateString: dateMethod('toLocaleDateString'),
    toLocaleTimeString: dateMethod('toLocaleTimeString'),
    toLocaleString(this: Date | number | bigint, ...settings: IntlArguments): unknown {
      return this instanceof Date
        ? dateMethod('toLocaleString').apply(this, settings)
        : callIntl('NumberFormat', settings, 'format', [this.valueOf()]);
    },
    localeCompare(this: unknown, other: unknown, ...settings: IntlArguments): unknown {
      return callIntl('Collator', settings, 'compare', [String(this), String(other)]);
    },
  };
}
