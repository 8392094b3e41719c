const DAY = 86_400_000;
const WEEKDAYS = ['Sunday', 'Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday'];

interface Args {
  date?: string;
  add_days?: number;
  add_months?: number;
  until?: string;
}

export default function ({ date, add_days = 0, add_months = 0, until }: Args): object {
  const start = read(date || 'today');
  const result = new Date(start);
  result.setUTCMonth(start.getUTCMonth() + add_months);
  // A month after 31 January is the last day of February.
  if (result.getUTCDate() !== start.getUTCDate()) result.setUTCDate(0);
  result.setUTCDate(result.getUTCDate() + add_days);
  return {
    date: write(result),
    weekday: WEEKDAYS[result.getUTCDay()],
    ...(until && { until, days_until: (read(until).getTime() - result.getTime()) / DAY }),
  };
}

function read(text: string): Date {
  const now = new Date();
  if (text === 'today') return new Date(Date.UTC(now.getFullYear(), now.getMonth(), now.getDate()));
  const date = new Date(`${text}T00:00:00Z`);
  if (!isNaN(date.getTime()) && write(date) === text) return date;
  throw new Error(`"${text}" is not a date. Write YYYY-MM-DD, or "today".`);
}

function write(date: Date): string {
  return date.toISOString().replace(/T.*/, '');
}
