import { WatermarkScheduler } from 'rxjs-event-time';
import { toFlinkSql } from 'rxjs-event-time/flink';
import { describe, expect, it } from 'vitest';
import { loadScenarios, operatorsOf, type Scenario } from '../conformance/scenario.js';
import { expectSameRows, toColumns, useFlink, type Operators } from './compare.js';
import { tableOf } from './tables.js';

const flink = useFlink();

/** Windows of windows, which need a second window operator where only windowTopN can stand. */
const refused = [6, 12, 18, 24, 30, 36, 42, 48, 54, 60, 66, 72].map((number) => `sql ${number}`);
const reason = 'topN cannot be translated to Flink SQL: only windowTopN can follow a window';

const scenarios = ['sql', 'grouping', 'zones'].flatMap(loadScenarios);
const isRefused = ({ name }: Scenario): boolean => refused.includes(name.split(':')[0]!);

function translate(scenario: Scenario) {
  const scheduler = scenario.steps.some((step) => 'watermark' in step) ? new WatermarkScheduler() : undefined;
  return toFlinkSql({ table: 'events' }, ...(operatorsOf(scenario, { scheduler }) as Operators));
}

describe.concurrent('the recorded SQL scenarios', () => {
  it('are all here', () => {
    expect(scenarios).toHaveLength(93);
    expect(scenarios.filter(isRefused)).toHaveLength(refused.length);
  });

  it.each(scenarios.filter((scenario) => !isRefused(scenario)))(
    '$name gives its recorded results',
    async (scenario) => {
      const { options, steps } = scenario;
      const table = { ...tableOf('`key` STRING, `group` STRING, `value` DOUBLE', []), steps };
      const keyField = typeof options.key === 'string' ? options.key : undefined;
      const recorded = steps.flatMap(({ results = [] }) => results).map((row) => toColumns(row, keyField));
      expectSameRows(await flink.run(table, translate(scenario)), recorded);
    },
  );

  it.each(scenarios.filter(isRefused))(`$name is refused: ${reason}`, (scenario) => {
    expect(() => translate(scenario)).toThrow(reason);
  });
});
