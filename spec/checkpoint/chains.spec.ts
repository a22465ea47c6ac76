import { map } from 'rxjs';
import {
  agg,
  assignWatermarks,
  cumulate,
  deduplicate,
  hop,
  intervalJoin,
  liveWindows,
  rolling,
  session,
  WatermarkScheduler,
  windowJoin,
  windowTime,
  windowTopN,
} from 'rxjs-event-time';
import { describe, it } from 'vitest';
import { captureWarnings } from '../support/warnings.js';
import { assertSurvivesCuts, randomSteps, type Pipeline, type Process } from './cut.js';
import { SCENARIOS } from './scenarios.js';

captureWarnings();

const STEPS = randomSteps({ waits: true, twoSources: true });
const SIDES: any = { left: { time: 'time', key: 'key' }, right: { time: 'time', key: 'key' } };

const part = ({ clock, checkpoint }: Process, name: string): any => ({
  clock,
  checkpoint: checkpoint.for(name),
});

function onScheduler(process: Process) {
  const scheduler = new WatermarkScheduler();
  const input = (name: string) =>
    assignWatermarks({ time: 'time', outOfOrder: 5, scheduler, ...part(process, name) });
  return { scheduler, left: process.source.pipe(input('left')), right: process.other.pipe(input('right')) };
}

const CHAINS: Record<string, Pipeline> = {
  'deduplicate, cumulate, a ranking and a table': (process) =>
    process.source.pipe(
      deduplicate({ by: ['key', 'value'], time: 'time', within: 20, ...part(process, 'ids') }),
      cumulate({
        size: 40,
        step: 10,
        time: 'time',
        key: 'key',
        live: 5,
        aggregate: agg.count(),
        ...part(process, 'today'),
      }),
      windowTopN<any, any>({ n: 2, checkpoint: process.checkpoint.for('top') }),
      liveWindows({ keep: 40, checkpoint: process.checkpoint.for('table') }),
    ),
  'a join, rolling and sessions on one scheduler'(process) {
    const { scheduler, left, right } = onScheduler(process);
    return left.pipe(
      intervalJoin(right, { ...SIDES, between: [-2, 6], type: 'full', scheduler, ...part(process, 'join') }),
      rolling({
        rows: 3,
        time: 'time',
        key: 'key',
        aggregate: agg.count(),
        scheduler,
        ...part(process, 'rolling'),
      }),
      map(({ time, key, value }: any) => ({ time, key, value })),
      session({ gap: 8, time: 'time', key: 'key', scheduler, ...part(process, 'sessions') }),
    );
  },
  'a window join and windows of its windows'(process) {
    const { scheduler, left, right } = onScheduler(process);
    return left.pipe(
      windowJoin(right, { ...SIDES, size: 5, type: 'full', scheduler, ...part(process, 'join') }),
      hop({ size: 20, slide: 10, time: windowTime, scheduler, ...part(process, 'outer') }),
    );
  },
};

describe('a run that is cut gives the results of one that is not, for', () => {
  it.each(Object.entries(CHAINS))('%s', (_name, pipeline) => {
    assertSurvivesCuts(pipeline, STEPS, { numRuns: 60, skipRestored: true });
  });

  // A cut does change when a partition falls idle, and the digits need their own first event.
  const scenarios = Object.entries(SCENARIOS).filter(
    ([name]) => !['partitions', 'epoch-digits'].includes(name),
  );

  it.each(scenarios)('the scenario %s', (name, pipeline) => {
    assertSurvivesCuts(pipeline, STEPS, { numRuns: 15, skipRestored: name === 'ranking-table' });
  });
});
