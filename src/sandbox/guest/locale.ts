import type { IntlService } from '../worker/natives';
import type { GuestApi } from './prelude';

type Settings = [locales?: string | string[], options?: object];

const METHODS: Record<IntlService, string[]> = {
  NumberFormat: ['format', 'formatToParts', 'formatRange'],
  DateTimeFormat: ['format', 'formatToParts', 'formatRange'],
  Collator: ['compare'],
  PluralRules: ['select'],
  ListFormat: ['format', 'formatToParts'],
  RelativeTimeFormat: ['format', 'formatToParts'],
  DisplayNames: ['of'],
};

export default function ({ native }: GuestApi): object {
  /** JSON has no BigInt, NaN or date, but `Intl` reads each of them from what is sent instead. */
  function portable(value: unknown): unknown {
    const plain = value instanceof Date ? value.getTime() : value;
    const isExotic = typeof plain === 'bigint' || (typeof plain === 'number' && !isFinite(plain));
    return isExotic ? String(plain) : plain;
  }

  function ask(
    service: IntlService,
    [locales, options]: Settings,
    method: string,
    values: unknown[],
  ): unknown {
    return native('intl', service, locales ?? null, options ?? null, method, values.map(portable));
  }

  const services = Object.entries(METHODS).map(([name, methods]) => {
    function Service(...settings: Settings): object {
      const bind = (method: string): [string, unknown] => [
        method,
        (...values: unknown[]) => ask(name as IntlService, settings, method, values),
      ];
      return Object.fromEntries([...methods, 'resolvedOptions'].map(bind));
    }
    return [name, Service] as const;
  });

  const dateMethod = (method: 'toLocaleString' | 'toLocaleDateString' | 'toLocaleTimeString') =>
    function (this: Date, ...[locales, options]: Settings): string {
      return native('formatDate', method, this.getTime(), locales ?? null, options ?? null);
    };

  return {
    Intl: Object.fromEntries(services),
    toLocaleDateString: dateMethod('toLocaleDateString'),
    toLocaleTimeString: dateMethod('toLocaleTimeString'),
    toLocaleString(this: Date | number | bigint, ...settings: Settings): unknown {
      return this instanceof Date
        ? dateMethod('toLocaleString').apply(this, settings)
        : ask('NumberFormat', settings, 'format', [this.valueOf()]);
    },
    localeCompare(this: unknown, other: unknown, ...settings: Settings): unknown {
      return ask('Collator', settings, 'compare', [String(this), String(other)]);
    },
  };
}
