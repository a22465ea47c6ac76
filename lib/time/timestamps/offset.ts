const MINUTE = 60_000;
const HOUR = 60 * MINUTE;

/** The names that RFC 2822 allows for an offset, in hours. */
const NAMED_OFFSETS: Readonly<Record<string, number>> = {
  z: 0,
  ut: 0,
  utc: 0,
  gmt: 0,
  edt: -4,
  est: -5,
  cdt: -5,
  cst: -6,
  mdt: -6,
  mst: -7,
  pdt: -7,
  pst: -8,
};

export const isNumericOffset = (offset: string): boolean => offset.startsWith('+') || offset.startsWith('-');

/** Milliseconds ahead of UTC for `+02`, `+0200`, `+02:00` or a name. NaN if there is no such offset. */
export function parseOffsetText(offset: string): number {
  if (!isNumericOffset(offset)) return (NAMED_OFFSETS[offset.toLowerCase()] ?? NaN) * HOUR;
  const hours = Number(offset.slice(1, 3));
  const minutes = offset.length > 3 ? Number(offset.slice(-2)) : 0;
  if (hours > 23 || minutes > 59) return NaN;
  const length = hours * HOUR + minutes * MINUTE;
  return offset.startsWith('-') ? -length : length;
}
