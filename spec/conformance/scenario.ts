import { readFileSync } from 'node:fs';
import type { OperatorFunction } from 'rxjs';
import * as library from 'rxjs-event-time';

export interface Row {
  start?: number;
  end?: number;
  key?: unknown;
  rank?: number;
  value: unknown;
}

export interface Step {
  event?: Record<string, any>;
  watermark?: number;
  clock?: number;
  complete?: true;
  results?: Row[];
  late?: true;
}

export interface Scenario {
  name: string;
  operator: string;
  options: Record<string, any>;
  then?: { operator: string; options: Record<string, any> };
  steps: Step[];
}

const api: Record<string, any> = library;

export function loadScenarios<S = Scenario>(file: string): S[] {
  const text = readFileSync(new URL(`scenarios/${file}.ndjson`, import.meta.url), 'utf8');
  return text
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
}

/** Makes the call that an array such as `["purging", ["count", 3]]` stands for. */
function call(namespace: Record<string, any>, [name, ...args]: any[]): unknown {
  if (name === 'delta') args.splice(1, 0, (a: any, b: any) => Math.abs(a.value - b.value));
  return namespace[name](...args.map((arg) => (Array.isArray(arg) ? call(namespace, arg) : arg)));
}

function aggregateOf(calls: Record<string, any[]>, select = (field: string): unknown => field) {
  const entries = Object.entries(calls).map(([label, [name, field]]) => [
    label,
    api.agg[name](field && select(field)),
  ]);
  return Object.fromEntries(entries);
}

function keyOf(key: any) {
  if (key?.groupingSets) return api.groupingSets(key.groupingSets);
  if (key?.rollup) return api.rollup(...key.rollup);
  return key?.cube ? api.cube(...key.cube) : key;
}

/** A scenario's one or two operators. `extra` is added to the options of the first. */
export function operatorsOf(
  { operator, options, then, steps }: Scenario,
  extra: object = {},
): OperatorFunction<any, any>[] {
  const first = api[operator]({
    ...options,
    time: steps.some((step) => step.event?.time !== undefined) ? 'time' : undefined,
    key: keyOf(options.key),
    gap: options.gap === 'gap' ? (event: any) => event.gap : options.gap,
    assigner: operator === 'windowBy' ? api.globalWindows() : undefined,
    aggregate: options.aggregate && aggregateOf(options.aggregate),
    trigger: options.trigger && call(api.triggers, options.trigger),
    evictor: options.evictor && call(api.evictors, options.evictor),
    ...extra,
  });
  if (!then) return [first];
  if (then.operator === 'windowTopN') return [first, api.windowTopN(then.options)];
  const aggregate = aggregateOf(then.options.aggregate, (field) => (inner: any) => inner.value[field]);
  return [first, api[then.operator]({ ...then.options, time: api.windowTime, aggregate })];
}

/** A result as the recordings write it: a ranking is a row per rank. */
export function rowsOf(scenario: Scenario, result: any): Row[] {
  const results = scenario.then?.operator === 'windowTopN' ? result.value : [result];
  return results.map(({ window, key, rank, value }: any) => ({
    ...(Number.isFinite(window.end) && window),
    key,
    rank,
    value: Array.isArray(value) ? value.map((event) => event.id).sort((a, b) => a - b) : value,
  }));
}
