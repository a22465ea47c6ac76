const MOST_CHARACTERS = 60;

function render(value: unknown): string {
  const isData = typeof value === 'string' || (typeof value === 'object' && !(value instanceof Date));
  try {
    return isData ? JSON.stringify(value) : String(value);
  } catch {
    // Circular, or holds a bigint: its type will have to do.
    return typeof value;
  }
}

/** A short rendering of any value for a message. */
export function show(value: unknown): string {
  const text = render(value);
  return text.length > MOST_CHARACTERS ? `${text.slice(0, MOST_CHARACTERS)}…` : text;
}
