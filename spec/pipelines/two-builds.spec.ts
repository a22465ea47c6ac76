// An app may load the ESM and the CommonJS build at once. Loading the modules a second time has the same effect.
import { bufferCount, from, merge, mergeAll } from 'rxjs';
import * as ours from 'rxjs-event-time';
import { beforeAll, expect, it, vi } from 'vitest';
import { drive } from '../support/drive.js';
import { ranking, scored, sums } from './rows.js';

let theirs: typeof ours;
beforeAll(async () => {
  vi.resetModules();
  theirs = await import('rxjs-event-time');
  expect(theirs.windowTopN).not.toBe(ours.windowTopN);
});

it("the other build's ranking and table come in the step that fired the window", () => {
  const run = drive(sums(), theirs.windowTopN({ n: 2 }), theirs.liveWindows({ keep: 10 }));
  run.send(...scored(1, { a: 1, b: 2 }), ...scored(10, { z: 0 }));
  expect(run.results.map((table) => table.map(ranking))).toEqual([['[0,10) b a']]);
});

it("an outer window takes the other build's windowTime, and knows its revised rankings", () => {
  const onLate = vi.fn();
  const outer = ours.tumblingEventTime<any, number>({
    size: 10,
    time: theirs.windowTime,
    aggregate: theirs.agg.count(),
    onLate,
  });
  const run = drive(sums(), bufferCount(2), mergeAll(), theirs.windowTopN({ n: 2 }), outer);
  expect(run.send(...scored(1, { a: 1, b: 2, c: 3 }), ...scored(10, { z: 0 })).take()).toEqual(['[0,10)=1']);
  expect([run.complete().error, onLate.mock.calls.length]).toEqual([undefined, 1]);
});

it("one scheduler serves both builds' inputs and windows, each time they are subscribed", () => {
  const scheduler = new theirs.WatermarkScheduler();
  const input = (build: typeof ours, ...times: number[]) =>
    from(times.map((time) => ({ time }))).pipe(build.assignWatermarks({ time: 'time', scheduler }));
  const counts = merge(input(ours, 1, 25), input(theirs, 2, 26)).pipe(
    ours.tumblingEventTime({ size: 10, time: 'time', aggregate: ours.agg.count(), scheduler }),
  );
  for (let run = 0; run < 2; run++) expect(drive(() => counts).take()).toEqual(['[0,10)=2', '[20,30)=2']);
});
