/** Reads a date as people write it, and gives it in the form that SQLite's date functions take. */

/** A text such as 03/04/2026 is a different date under each order. */
export interface WrittenDate {
  dayFirst?: string;
  monthFirst?: string;
  /** It is written with points, which is done only where the day comes first. */
  hasPoints?: boolean;
}

const MONTHS =
  'january february march april may june july august september october november december'.split(
    ' ',
  );
const WITH_TIME =
  /^(.+?)(?:(?:T|,? +)(\d\d?):(\d\d)(?::(\d\d)(\.\d+)?)? ?([ap]m)?(Z|[-+]\d\d:\d\d)?)?$/i;
/** As in spreadsheets, a year of two digits below this is in the 2000s. */
const CENTURY_PIVOT = 50;

const pad = (part: string | number): string => String(part).padStart(2, '0');

function toIsoDate(year = '', month: string | number = '', day = ''): string | undefined {
  const century = Number(year) < CENTURY_PIVOT ? '20' : '19';
  const iso = `${year.length === 2 ? century : ''}${year}-${pad(month)}-${pad(day)}`;
  const time = Date.parse(iso);
  return !Number.isNaN(time) && new Date(time).getUTCDate() === Number(day) ? iso : undefined;
}

function findMonth(name = ''): number {
  return MONTHS.findIndex((month) => month.startsWith(name.toLowerCase())) + 1;
}

export function readDate(text: string): WrittenDate | undefined {
  const [, date, hour, minute, second = '00', fraction = '', half, zone = ''] =
    (text.length < 50 && WITH_TIME.exec(text)) || [];
  const read = date === undefined ? undefined : readDay(date);
  if (!read || !(read.dayFirst ?? read.monthFirst)) return undefined;
  if (hour === undefined) return read;
  const fullHour = half ? (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0) : hour;
  const time = ` ${pad(fullHour)}:${minute}:${second}${fraction}${zone}`;
  return {
    ...read,
    dayFirst: read.dayFirst && read.dayFirst + time,
    monthFirst: read.monthFirst && read.monthFirst + time,
  };
}

function readDay(text: string): WrittenDate | undefined {
  const certain = (iso: string | undefined): WrittenDate => ({ dayFirst: iso, monthFirst: iso });
  const yearFirst = /^(\d{4})[-/.年](\d\d?)[-/.月](\d\d?)日?$/.exec(text);
  if (yearFirst) return certain(toIsoDate(yearFirst[1], yearFirst[2], yearFirst[3]));
  // With points, a short year needs two digits in each part, or a version such as 1.2.10 would be a date.
  const [, first, mark, second, year] =
    /^(?!\d\.\d\d?\.\d\d$|\d\d\.\d\.\d\d$)(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)$/.exec(text) ?? [];
  if (year)
    return {
      dayFirst: toIsoDate(year, second, first),
      monthFirst: toIsoDate(year, first, second),
      hasPoints: mark === '.',
    };
  const named = /^(\d\d?)\.?[ -]([a-z]{3,9})\.?[ -](\d{4}|\d\d)$/i.exec(text);
  if (named) return certain(toIsoDate(named[3], findMonth(named[2]), named[1]));
  const american = /^([a-z]{3,9})\.? (\d\d?),? (\d{4})$/i.exec(text);
  return american
    ? certain(toIsoDate(american[3], findMonth(american[1]), american[2]))
    : undefined;
}
