const LIGHT = {
  card: '#ffffff',
  border: '#d1d9e0',
  ink: '#1f2328',
  muted: '#59636e',
  axis: '#818b98',
  event: ['#ddf4ff', '#0969da'],
  watermark: ['#fbefff', '#8250df'],
  onTime: ['#dafbe1', '#1a7f37'],
  early: ['#f6f8fa', '#59636e'],
  late: ['#fff8c5', '#8a5c00'],
  dropped: ['#ffebe9', '#cf222e'],
};

const DARK: typeof LIGHT = {
  card: '#0d1117',
  border: '#3d444d',
  ink: '#f0f6fc',
  muted: '#9ea7b3',
  axis: '#7d8590',
  event: ['#112d52', '#58a6ff'],
  watermark: ['#2b1f4a', '#bc8cff'],
  onTime: ['#12351f', '#56d364'],
  early: ['#1c222b', '#9ea7b3'],
  late: ['#3a2c0a', '#e3b341'],
  dropped: ['#44171a', '#ff7b72'],
};

function colours({ card, border, ink, muted, axis, ...marks }: typeof LIGHT): string[] {
  return [
    `text{fill:${ink}}`,
    `.card{fill:${card};stroke:${border}}`,
    `.label,.note{fill:${muted}}`,
    `.axis,.guide{stroke:${axis}}`,
    `.ending{stroke:${ink}}`,
    ...Object.entries(marks).flatMap(([name, [fill = '', stroke = '']]) => [
      `.${name} .shape{fill:${fill};stroke:${stroke}}`,
      `.${name} .tag{fill:${stroke}}`,
    ]),
  ];
}

/**
 * An image does not always learn its page's colour scheme, so a figure has a background of its own: the
 * wrong scheme looks out of place, but stays legible.
 */
export const STYLE = [
  '',
  'text{font:13px ui-monospace,SFMono-Regular,Menlo,Consolas,monospace;text-anchor:middle}',
  '.caption{text-anchor:start;font-weight:600}',
  ".label,.tag,.aside{font-family:system-ui,-apple-system,'Segoe UI',sans-serif}",
  '.label,.aside{text-anchor:start}',
  '.note,.tag{font-size:12px}',
  '.tag,.strong{font-weight:600}',
  '.shape,.axis{stroke-width:1.5}',
  '.axis,.guide,.ending{fill:none}',
  '.ending{stroke-width:2}',
  '.guide{stroke-dasharray:2 4}',
  '.early .shape{stroke-dasharray:5 3}',
  ...colours(LIGHT),
  '@media (prefers-color-scheme:dark){',
  ...colours(DARK),
  '}',
  '',
].join('\n');
