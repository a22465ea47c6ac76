import { NEVER } from 'rxjs';
import { hop, intervalJoin, tumblingEventTime, tumblingProcessingTime, windowJoin } from 'rxjs-event-time';
import { describe, expect, it } from 'vitest';
import { show } from '../../lib/base/show.js';
import { drive } from '../support/drive.js';
import { AT, collectWarnings, read } from './read.js';

const warnings = collectWarnings();

describe("a zone's nickname", () => {
  it.each([
    ['BST', 'Asia/Dhaka'],
    ['cst', 'America/Chicago'],
    ['AST', 'America/Anchorage'],
  ])('%s gives one warning that names %s, when the operator is made', (timeZone, place) => {
    const operator = hop<any>({ size: '2d', slide: '1d', time: 'time', timeZone });
    expect(warnings).toEqual([expect.stringMatching(`^hop: timeZone '${timeZone}' .*${place}`)]);
    drive(operator).send(AT).complete();
    expect(warnings).toHaveLength(1);
  });

  const sides = { left: { time: 'time' }, right: { time: 'time' } };

  it.each<[string, (timeZone: string) => unknown]>([
    ['tumblingProcessingTime', (timeZone) => tumblingProcessingTime({ size: '1d', timeZone })],
    ['intervalJoin', (timeZone) => intervalJoin<any, any>(NEVER, { ...sides, between: [0, 1], timeZone })],
    ['windowJoin', (timeZone) => windowJoin<any, any>(NEVER, { ...sides, size: '1d', timeZone })],
  ])('gives one warning in %s too', (name, make) => {
    make('BST');
    expect(warnings).toEqual([expect.stringMatching(`^${name}: timeZone 'BST'`)]);
  });

  it('is warned of again for another operator', () => {
    for (const size of ['1d', '1w']) tumblingEventTime<any>({ size, time: 'time', timeZone: 'BST' });
    expect(warnings).toHaveLength(2);
  });

  it.each(['UTC', 'gmt', 'CET', 'EST5EDT', 'Japan', 'PRC', 'Asia/Kolkata', 'US/Eastern', '+08:00'])(
    'is not what %s is',
    (timeZone) => {
      tumblingEventTime<any>({ size: '1d', time: 'time', timeZone });
      expect(warnings).toEqual([]);
    },
  );
});

describe('a value in a message', () => {
  class Money {
    toJSON = () => '2020-04-15';
  }
  const circular: any = {};
  circular.self = circular;
  const throwing = {
    get at() {
      throw new Error();
    },
  };

  it.each<[string, () => unknown]>([
    ['"5"', () => '5'],
    ['5n', () => 5n],
    ['an instance of Money', () => new Money()],
    ['an instance of Map', () => new Map()],
    ['an instance of Number', () => Object(5)],
    ['Date(2020-04-15T08:05:00.000Z)', () => new Date(AT)],
    ['Invalid Date', () => new Date(NaN)],
    [
      '{"id":5n,"of":[NaN,undefined,an instance of Money]}',
      () => ({ id: 5n, of: [NaN, undefined, new Money()] }),
    ],
    [`${'{"self":'.repeat(8).slice(0, 60)}…`, () => circular],
    [`"${'x'.repeat(59)}…`, () => 'x'.repeat(1e6)],
    ['object', () => throwing],
  ])('is shown as %s', (text, make) => expect(show(make())).toBe(text));

  it('is not mistaken for the valid text that its toJSON gives', () => {
    expect(read(new Money()).message).toMatch(/time \(the field at\) an instance of Money is invalid/);
  });
});
