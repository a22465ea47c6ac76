export interface Bar {
  readonly group: string;
  readonly name: string;
  readonly nanos: number;
}

const [WIDTH, LEFT, ROW] = [720, 230, 24];

/** Events a second as an SVG bar chart. It brings its own background, so it reads on any page. */
export function chart(bars: readonly Bar[]): string {
  const fastest = Math.min(...bars.map((bar) => bar.nanos));
  const parts = [
    '<text x="16" y="28" font-weight="600">Millions of events a second: a sum over 100 keys</text>',
  ];
  let y = 36;
  for (const group of new Set(bars.map((bar) => bar.group))) {
    y += 12;
    parts.push(`<text x="16" y="${y + 16}" font-weight="600">${group}</text>`);
    for (const { name, nanos } of bars
      .filter((bar) => bar.group === group)
      .sort((a, b) => a.nanos - b.nanos)) {
      const length = Math.round(((WIDTH - LEFT - 56) * fastest) / nanos);
      parts.push(
        `<text x="${LEFT - 8}" y="${y + 16}" text-anchor="end">${name}</text>`,
        `<rect x="${LEFT}" y="${y + 3}" width="${length}" height="${ROW - 6}" rx="2" fill="${name === 'rxjs-event-time' ? '#c2187b' : '#9aa4b1'}"/>`,
        `<text x="${LEFT + length + 6}" y="${y + 16}">${(1000 / nanos).toFixed(1)}</text>`,
      );
      y += ROW;
    }
  }
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${y + 16}" font-family="system-ui, sans-serif" font-size="13" fill="#1f2328">`,
    '<rect width="100%" height="100%" rx="8" fill="#f6f8fa"/>',
    ...parts,
    '</svg>\n',
  ].join('\n');
}
