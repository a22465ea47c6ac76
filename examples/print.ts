export const hour = (time: number): string => new Date(time).toISOString().slice(0, 16).replace('T', ' ');
export const day = (time: number): string => hour(time).slice(0, 10);
export const bar = (count: number): string => '▇'.repeat(Math.round(count / 8));

/** Prints a row for each item, with numbers aligned to the right. */
export function printTable<T>(
  title: string,
  items: readonly T[],
  toRow: (item: T) => Record<string, string | number>,
): void {
  const rows = items.map(toRow);
  const columns = [...new Set(rows.flatMap(Object.keys))].map((name) => {
    const cells = [name, ...rows.map((row) => String(row[name] ?? ''))];
    const width = Math.max(...cells.map((cell) => cell.length));
    return cells.map((cell) =>
      typeof rows[0]?.[name] === 'number' ? cell.padStart(width) : cell.padEnd(width),
    );
  });
  console.log(title);
  for (let line = 0; line <= rows.length; line++) {
    console.log(`  ${columns.map((cells) => cells[line]).join('  ')}`.trimEnd());
  }
  console.log();
}
