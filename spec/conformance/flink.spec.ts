import { describe, expect, it } from 'vitest';
import { ON_PANES } from '../support/drive.js';
import { play } from './play.js';
import { loadScenarios, type Row, type Scenario } from './scenario.js';

const identity = ({ start, end, key, rank, value }: Row) =>
  JSON.stringify([
    start,
    end,
    key && typeof key === 'object' ? Object.entries(key).sort() : key,
    rank,
    Array.isArray(value) && value,
  ]);

const sorted = (rows: Row[]) => [...rows].sort((a, b) => identity(a).localeCompare(identity(b)));
const distinct = (rows: Row[]) => [...new Map(rows.map((row) => [identity(row), row])).values()];

/** The recordings write `undefined` as `null`, and fractions count to 1e-9. */
function expectation({ value, ...rest }: Row) {
  if (Array.isArray(value)) return { ...rest, value };
  const fields = Object.entries(value as object).map(([name, number]) => [
    name,
    number === null
      ? undefined
      : Number.isInteger(number) && name.match(/^(n|total)$/)
        ? number
        : expect.closeTo(number, 9),
  ]);
  return { ...rest, value: Object.fromEntries(fields) };
}

/** A scenario as recorded, and reworded so that it takes another path to the same results. */
function variantsOf(scenario: Scenario) {
  const { name, operator, options } = scenario;
  const variants = [{ name, scenario, extra: {} }];
  if (options.trigger) {
    const wrapped = { ...scenario, options: { ...options, trigger: ['any', options.trigger] } };
    variants.push({ name: `${name}, inside triggers.any`, scenario: wrapped, extra: {} });
  } else if (!options.evictor && operator !== 'countWindow') {
    variants.push({ name: `${name}, on panes`, scenario, extra: ON_PANES });
  }
  return variants;
}

describe.each([
  { file: 'windows', count: 120, reportsLate: true },
  { file: 'triggers', count: 140, reportsLate: true },
  { file: 'sql', count: 72, reportsLate: false },
  { file: 'grouping', count: 9, reportsLate: false },
  { file: 'zones', count: 12, reportsLate: false },
])('results recorded from Flink in $file.ndjson', ({ file, count, reportsLate }) => {
  const scenarios = loadScenarios(file);

  it('are all here', () => expect(scenarios).toHaveLength(count));

  it.each(scenarios.flatMap(variantsOf))('$name', ({ scenario, extra }) => {
    // The clock runs a periodic trigger's timers one by one, where Flink's harness jumped.
    const normal = JSON.stringify(scenario.options.trigger ?? '').includes('every')
      ? distinct
      : (rows: Row[]) => rows;
    const { outcomes } = play(scenario, extra);
    scenario.steps.forEach((step, index) => {
      const { rows, late } = outcomes[index];
      expect(sorted(normal(rows)), `step ${index}`).toEqual(
        sorted(normal(step.results ?? [])).map(expectation),
      );
      if (reportsLate) expect(late, `step ${index} is late`).toBe(step.late ?? false);
    });
  });
});
