import {
  asyncScheduler,
  concat,
  defer,
  delay,
  from,
  groupBy,
  lastValueFrom,
  map,
  merge,
  mergeMap,
  NEVER,
  ReplaySubject,
  share,
  Subject,
  subscribeOn,
  switchMap,
  toArray,
  type Observable,
} from 'rxjs';
import {
  agg,
  assignWatermarks,
  orderByEventTime,
  tumblingEventTime,
  WatermarkScheduler,
} from 'rxjs-event-time';
import { beforeEach, describe, expect, it } from 'vitest';
import { drive, label } from '../support/drive.js';
import { captureWarnings } from '../support/warnings.js';
import { upTo } from './rows.js';

const warnings = captureWarnings();
let scheduler: WatermarkScheduler;
beforeEach(() => void (scheduler = new WatermarkScheduler()));

const assign = () => assignWatermarks<any>({ time: 'time', scheduler });
const counts = () =>
  tumblingEventTime<any, number>({ size: 10, time: 'time', aggregate: agg.count(), scheduler });
const array = (...times: number[]) => from(times.map((time) => ({ time })));
const replay = (...times: number[]) => concat(array(...times), NEVER);
const push = (subject: Subject<any>, ...times: number[]) => times.forEach((time) => subject.next({ time }));
const mount = (stream: Observable<unknown>) => drive(() => stream);
/** What a stream gives at once. */
function visit(stream: Observable<unknown>) {
  const run = mount(stream);
  run.subscription.unsubscribe();
  return run.take();
}

describe('subscribing again', () => {
  it('does not wait for a widget that mounted later the first time', () => {
    const source = new Subject<any>();
    const [a, b] = [source.pipe(assign(), counts()), NEVER.pipe(assign(), counts())];
    const first = mount(a);
    push(source, 1);
    for (const run of [first, mount(b)]) run.subscription.unsubscribe();
    const again = mount(a);
    push(source, 3, 12);
    expect(again.take()).toEqual(['[0,10)=1']);
  });

  it('does not wait for a widget that mounted with it, even while its source replays', () => {
    const [a, b] = [replay(3, 12).pipe(assign(), counts()), NEVER.pipe(assign(), counts())];
    for (const run of [mount(a), mount(b)]) run.subscription.unsubscribe();
    expect(visit(a)).toEqual(['[0,10)=1']);
  });

  it.each([
    ['one pipeline', (a: any, b: any) => merge(a, b).pipe(counts())],
    ['a pipeline built anew from them', (a: any, b: any) => defer(() => merge(a, b).pipe(counts()))],
    ['shared inputs', (a: any, b: any) => merge(a.pipe(share()), b.pipe(share())).pipe(counts())],
    ['a concat', (a: any, b: any) => concat(a, b).pipe(counts())],
  ])('waits for the same inputs after a visit to another page: %s', (_, build) => {
    const page = build(array(1, 25).pipe(assign()), array(2, 26).pipe(assign()));
    const first = visit(page);
    const other = array(25, 3).pipe(assign(), counts());
    expect(first).toEqual(['[0,10)=2', '[20,30)=2']);
    expect([visit(other), visit(page), visit(other), visit(page)]).toEqual([
      ['[20,30)=1'],
      first,
      ['[20,30)=1'],
      first,
    ]);
  });

  it('waits for the second part of a concat whose first part takes its time, after an aborted run too', () => {
    let source = new Subject<any>();
    const page = concat(defer(() => (source = new Subject())).pipe(assign()), array(2).pipe(assign())).pipe(
      counts(),
    );
    for (const aborted of [false, true, false]) {
      const run = mount(page);
      push(source, 1, 25);
      if (aborted) run.subscription.unsubscribe();
      source.complete();
      expect(run.take()).toEqual(aborted ? [] : ['[0,10)=2', '[20,30)=1']);
    }
  });

  it('waits for an input that a timer subscribes', async () => {
    const delayed = array(2, 12).pipe(assign(), subscribeOn(asyncScheduler));
    const page = merge(array(1, 11).pipe(assign()), delayed).pipe(counts(), map(label), toArray());
    for (let run = 0; run < 2; run++) expect(await lastValueFrom(page)).toEqual(['[0,10)=2', '[10,20)=2']);
  });

  it('tells apart two pipelines that have an input in common', () => {
    const a = replay(3, 12).pipe(assign());
    const both = merge(a, replay(4, 13).pipe(assign())).pipe(counts());
    const alone = a.pipe(counts());
    expect([both, alone, both, alone].map(visit).flat()).toEqual([
      '[0,10)=2',
      '[0,10)=1',
      '[0,10)=2',
      '[0,10)=1',
    ]);
  });

  it('ends time when an input of the last run turns out not to be coming', () => {
    const a = array(3).pipe(assign());
    visit(merge(a, array(4).pipe(assign())).pipe(counts()));
    const run = mount(a.pipe(counts(), delay(5, scheduler)));
    return Promise.resolve().then(() => expect([run.take(), run.completed]).toEqual([['[0,10)=1'], true]));
  });

  it('does not wait for the page that switchMap showed in between, while a widget keeps time running', () => {
    const source = new Subject<any>();
    const pages = [source.pipe(assign(), counts()), source.pipe(assign(), counts())];
    mount(source.pipe(assign()));
    const run = drive(switchMap(({ page }) => pages[page]));
    for (const [index, page] of [0, 1, 0].entries()) {
      run.send({ page });
      push(source, 20 * index + 1, 20 * index + 12);
    }
    expect(run.take()).toEqual(['[20,30)=1', '[40,50)=1']);
  });
});

describe('an input that is never subscribed', () => {
  const neverSubscribed = [expect.stringMatching(/^assignWatermarks: .*not subscribed.*defer.*concat/)];

  it('gives one warning at the hundredth event', () => {
    const source = new Subject<any>();
    const render = () => source.pipe(assign(), counts());
    render();
    const run = mount(render());
    push(source, ...upTo(99));
    expect([run.take(), warnings]).toEqual([[], []]);
    push(source, 99);
    expect(warnings).toEqual(neverSubscribed);
    push(source, ...upTo(200));
    expect(warnings).toEqual(neverSubscribed);
  });

  it('gives none for a merge of long arrays', () => {
    const long = () => array(...upTo(500)).pipe(assign());
    expect([visit(merge(long(), long()).pipe(counts())).length, warnings]).toEqual([50, []]);
  });

  it('is still waited for by its own pipeline, if that was built while the last one ran', () => {
    const old = mount(NEVER.pipe(assign(), counts()));
    const next = merge(array(1, 25).pipe(assign()), array(2, 26).pipe(assign())).pipe(counts());
    old.subscription.unsubscribe();
    expect(visit(next)).toEqual(['[0,10)=2', '[20,30)=2']);
  });

  it('is let go with the pipeline that would have subscribed it', () => {
    const source = new Subject<any>();
    const run = mount(source.pipe(assign(), counts()));
    visit(defer(() => concat(NEVER.pipe(assign()), NEVER.pipe(assign())).pipe(counts())));
    push(source, 3, 12);
    expect(run.take()).toEqual(['[0,10)=1']);
  });
});

describe('a subscription that joins late', () => {
  const joinedLate = (name: string) => [
    expect.stringMatching(new RegExp(`^${name} .*already running.*share.*watermark`)),
  ];

  it.each([
    ['tumblingEventTime', counts],
    ['orderByEventTime', () => orderByEventTime<any>({ time: 'time', scheduler })],
  ] as [string, () => any][])('is told by %s why its replayed events are late', (name, operator) => {
    const source = new ReplaySubject<any>();
    const stream = source.pipe(assign(), operator());
    mount(stream);
    push(source, 3, 12, 25);
    mount(stream);
    expect(warnings).toEqual(joinedLate(name));
    expect(warnings[0]).not.toContain('outOfOrder');
  });

  it('is told so if only its input is new', () => {
    const run = drive(
      switchMap(() => replay(3, 25).pipe(assign())),
      counts(),
    );
    run.send({}, {});
    expect(warnings).toEqual(joinedLate('tumblingEventTime'));
  });

  it('is not blamed for an event that is simply out of order', () => {
    drive(
      assign(),
      groupBy((event: any) => event.time),
      mergeMap((group: any) => group.pipe(counts())),
    ).send(25, 3);
    expect(warnings).toEqual([expect.stringContaining('Raising outOfOrder')]);
  });
});
