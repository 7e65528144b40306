export const hourMs = 3_600_000;
export const dayMs = 24 * hourMs;
export const weekMs = 7 * dayMs;

function twoDigits(value: number): string {
  return String(value).padStart(2, '0');
}

/** Formats a date like `2026-03-09`. */
export function localDate(at: number): string {
  const date = new Date(at);
  return `${date.getFullYear()}-${twoDigits(date.getMonth() + 1)}-${twoDigits(date.getDate())}`;
}

/** Formats a time like `2026-03-09 14.05.31`, with dots because file names cannot contain colons. */
export function localTimestamp(at: number): string {
  const date = new Date(at);
  return `${localDate(at)} ${[date.getHours(), date.getMinutes(), date.getSeconds()].map(twoDigits).join('.')}`;
}

/** Formats a time like `2026-03-09 14:05 UTC`. Text that is not a time is returned unchanged. */
export function readableTime(iso: string | null | undefined): string {
  const at = Date.parse(iso ?? '');
  return Number.isNaN(at) ? (iso ?? '') : `${new Date(at).toISOString().slice(0, 16).replace('T', ' ')} UTC`;
}
