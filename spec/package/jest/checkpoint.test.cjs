/* global test, expect */
const { Subject } = require('rxjs');
const { agg, tumblingEventTime } = require('rxjs-event-time');
const { Checkpoint } = require('rxjs-event-time/checkpoint');

function start(snapshot) {
  const checkpoint = new Checkpoint(snapshot);
  const sales = new Subject();
  const values = [];
  const aggregate = { total: agg.sum('price'), first: agg.first('note') };
  sales
    .pipe(tumblingEventTime({ size: 10, time: 'at', aggregate, checkpoint: checkpoint.for('sales') }))
    .subscribe(({ value }) => values.push(value));
  return { checkpoint, sales, values };
}

test('goes on from a snapshot, with its values as they were', () => {
  const note = {
    text: 'é',
    on: new Date(1),
    tills: new Map([[1n, new Set([NaN])]]),
    bytes: Uint8Array.of(7),
  };
  const before = start(null);
  before.sales.next({ at: 1, price: 5, note });

  const after = start(before.checkpoint.save());
  after.sales.next({ at: 2, price: 6, note: null });
  after.sales.complete();
  expect(after.values).toEqual([{ total: 11, first: note }]);
});
