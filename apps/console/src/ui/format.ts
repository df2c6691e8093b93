const SECONDS_IN = { day: 86_400, hour: 3600, minute: 60, second: 1 } as const;

export function formatCount(count: number): string {
  return count.toLocaleString('en');
}

export function plural(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`;
}

export function formatDuration(ms: number): string {
  if (ms < 1000) return `${ms} ms`;
  if (ms < 60_000) return `${(ms / 1000).toFixed(1)} s`;
  const [amount, unit] = inLargestUnit(ms);
  return plural(amount, unit);
}

export function formatRelative(instant: string): string {
  const [amount, unit] = inLargestUnit(Date.parse(instant) - Date.now());
  return new Intl.RelativeTimeFormat('en').format(amount, unit);
}

export function formatInstant(instant: string): string {
  return new Date(instant).toLocaleString('en', { dateStyle: 'medium', timeStyle: 'long' });
}

/** `ordering.order-placed` becomes `order-placed`. */
export function withoutContext(name: string): string {
  return name.slice(name.indexOf('.') + 1);
}

function inLargestUnit(ms: number): [number, keyof typeof SECONDS_IN] {
  const units = Object.keys(SECONDS_IN) as (keyof typeof SECONDS_IN)[];
  const unit = units.find((it) => Math.abs(ms) >= SECONDS_IN[it] * 1000) ?? 'second';
  return [Math.round(ms / 1000 / SECONDS_IN[unit]), unit];
}
