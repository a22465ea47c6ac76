// Each strong earthquake of one week beside the quakes that followed it in its region: a stream joined with
// itself. Run it with `npm run aftershocks`.
import { readFileSync } from 'node:fs';
import { filter, from, groupBy, map, mergeMap, toArray } from 'rxjs';
import { intervalJoin } from 'rxjs-event-time';
import { hour, printTable } from './print.js';

interface Quake {
  time: number;
  mag: number;
  /** Such as "22km NNE of Hualian, Taiwan". */
  place: string;
}

const text = readFileSync(new URL('earthquakes.ndjson', import.meta.url), 'utf8');
const lines = text.trim().split('\n');
const quakes$ = from(lines.map((line) => JSON.parse(line) as Quake));

const regionOf = ({ place }: Quake): string => place.replace(/^.* of /, '');

quakes$
  .pipe(
    filter(({ mag }) => mag >= 5.5),
    intervalJoin(quakes$, {
      left: { time: 'time', key: regionOf },
      right: { time: 'time', key: regionOf },
      // From 1 ms on, so that no quake is its own aftershock.
      between: [1, '1d'],
      // A strong quake that nothing followed gets a result too.
      type: 'left',
      // The records come in the order of their last revision, up to 6.7 days behind.
      watermark: { outOfOrder: '7d' },
    }),
    groupBy(({ left }) => left),
    mergeMap((pairs$) =>
      pairs$.pipe(
        mergeMap(({ right }) => (right ? [right.mag] : [])),
        toArray(),
        map((magnitudes) => ({ quake: pairs$.key, magnitudes })),
      ),
    ),
    toArray(),
  )
  .subscribe((rows) => {
    rows.sort((one, other) => one.quake.time - other.quake.time);
    printTable(
      'Quakes of M5.5 or more, and those in their region within a day',
      rows,
      ({ quake, magnitudes }) => ({
        struck: hour(quake.time),
        quake: `M${quake.mag.toFixed(1)} ${regionOf(quake)}`,
        aftershocks: magnitudes.length,
        strongest: magnitudes.length ? `M${Math.max(...magnitudes).toFixed(1)}` : '',
      }),
    );
  });

console.log('Times are UTC. Data: the USGS Earthquake Feed, U.S. public domain.');
