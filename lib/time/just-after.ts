// A watermark `W` promises that no event *before* `W` is to come, so the events at a time `t` are all in
// only once the watermark is past `t`. Times may have fractions, so `t + 1` would be too late. These
// functions give the neighbouring numbers instead: `W > t` is the same as `W >= justAfter(t)`.

/** A number's neighbours are between 2^-53 and 2^-52 of its size away, and this much rounds to them. */
const RELATIVE_STEP = 1.1102230246251568e-16;

const stepAt = (time: number): number => Math.max(Math.abs(time) * RELATIVE_STEP, Number.MIN_VALUE);

/** The least number above `time`. An infinity stays as it is. */
export function justAfter(time: number): number {
  return Number.isFinite(time) ? time + stepAt(time) : time;
}

/** The greatest number below `time`. An infinity stays as it is. */
export function justBefore(time: number): number {
  return Number.isFinite(time) ? time - stepAt(time) : time;
}
