/** Text that is already markup. Any plain string is escaped on its way into an element. */
export interface Markup {
  readonly xml: string;
}

const escape = (text: string): string =>
  text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);

export function element(
  name: string,
  attributes: Record<string, string | number>,
  content: string | readonly Markup[] = [],
): Markup {
  const opening = [
    name,
    ...Object.entries(attributes).map(([key, value]) => `${key}="${escape(String(value))}"`),
  ];
  if (!content.length) return { xml: `<${opening.join(' ')}/>` };
  const inner =
    typeof content === 'string' ? escape(content) : `\n${content.map(({ xml }) => xml).join('\n')}\n`;
  return { xml: `<${opening.join(' ')}>${inner}</${name}>` };
}

export const text = (x: number, y: number, style: string, content: string): Markup =>
  element('text', { x, y, class: style }, content);

export const path = (style: string, d: string): Markup => element('path', { class: style, d });

/** An upper bound for the monospaced fonts of the style sheet; a figure cannot measure its reader's font. */
export const textWidth = (content: string, size = 13): number => Math.ceil(content.length * size * 0.62);
