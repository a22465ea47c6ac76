/** Takes an event that came too late. */
export type LateHandler = (event: unknown, lateness: { time: number; watermark: number }) => void;

/** One subscription's `onLate`: the user's, or a warning about the first event. */
export function lateHandler(name: string, onLate: LateHandler | undefined, remedies: string): LateHandler {
  let warned = false;
  return (
    onLate ??
    ((_event, { time, watermark }) => {
      if (warned) return;
      warned = true;
      const behind = Math.ceil(watermark - time);
      const cause =
        behind < Infinity
          ? `${behind} ms behind the watermark. Raising ${remedies} by that much would have kept it`
          : 'after event time had ended. Look for an asynchronous operator after assignWatermarks';
      console.warn(
        `${name} dropped an event with time ${time}, ${cause}. Pass onLate to get every late event.`,
      );
    })
  );
}
