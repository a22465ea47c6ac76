/** Prints a Markdown table. */
export function printTable(
  title: string,
  header: readonly string[],
  rows: readonly (readonly string[])[],
): void {
  const widths = header.map((name, column) =>
    Math.max(name.length, 3, ...rows.map((row) => row[column]?.length ?? 0)),
  );
  const line = (cells: readonly string[]): string =>
    `| ${widths.map((width, column) => (cells[column] ?? '').padEnd(width)).join(' | ')} |`;
  console.log(
    [`\n## ${title}\n`, line(header), line(widths.map((width) => '-'.repeat(width))), ...rows.map(line)].join(
      '\n',
    ),
  );
}

export const figure = (value: number): string =>
  value >= 100 ? Math.round(value).toLocaleString('en-US') : value.toPrecision(value >= 10 ? 3 : 2);

export const verdict = (met: boolean): string => (met ? 'met' : 'MISSED');

/** Two speeds in nanoseconds per event, and the least ratio of ours to theirs that the project accepts. */
export type Comparison = [ours: string, nanos: number, against: string, nanos: number, atLeast?: number];

/** Prints the speeds and their ratios, and names the ratios that are too low. */
export function printComparisons(title: string, comparisons: readonly Comparison[]): void {
  printTable(
    title,
    ['Query', 'ns/event', 'Against', 'ns/event', 'Speed ratio'],
    comparisons.map(([ours, ourNanos, against, theirNanos]) => [
      ours,
      figure(ourNanos),
      against,
      figure(theirNanos),
      figure(theirNanos / ourNanos),
    ]),
  );
  printMisses(
    comparisons.flatMap(([ours, ourNanos, against, theirNanos, atLeast = 0]) => {
      const ratio = theirNanos / ourNanos;
      return ratio < atLeast ? `${ours} against ${against} is ${figure(ratio)}, below ${atLeast}` : [];
    }),
  );
}

/** Bounds are reported under a table, and not in it, so that the table can go into the docs as it is. */
export function printMisses(misses: readonly string[]): void {
  const lines = misses.map((miss) => `MISSED: ${miss}.`);
  console.log(`\n${lines.join('\n') || 'Every figure is within its bound.'}`);
}
