import { readFileSync } from 'node:fs';
import { expect, it, vi } from 'vitest';

it('the aftershocks example counts what a search of all the quakes counts', async () => {
  const text = readFileSync(new URL('../../examples/earthquakes.ndjson', import.meta.url), 'utf8');
  const quakes = text
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  const regionOf = ({ place }: any) => place.split(' of ').at(-1);
  const strong = quakes.filter(({ mag }) => mag >= 5.5).sort((a, b) => a.time - b.time);
  const expected = strong.map((quake) => {
    const isAftershock = (other: any) =>
      regionOf(other) === regionOf(quake) && other.time > quake.time && other.time - quake.time <= 86_400_000;
    return expect.stringMatching(`${regionOf(quake)} +${quakes.filter(isAftershock).length}\\b`);
  });

  const log = vi.spyOn(console, 'log').mockImplementation(() => undefined);
  await import('../../examples/aftershocks.js');
  const rows = log.mock.calls.flat().filter((line) => line.includes('2018-'));
  log.mockRestore();
  expect(rows).toHaveLength(9);
  expect(rows).toEqual(expected);
});
