export function find<E extends Element>(selector: string, type: new () => E, root: ParentNode = document): E {
  const element = root.querySelector(selector);
  if (element instanceof type) return element;
  throw new Error(`The page has no ${type.name} at ${selector}.`);
}

/** Fills the `data-slot` elements under `root`, always as text. Unchanged text costs no layout. */
export function fill(root: ParentNode, texts: Record<string, string>): void {
  for (const [name, text] of Object.entries(texts)) {
    const slot = find(`[data-slot=${name}]`, HTMLElement, root);
    if (slot.textContent !== text) slot.textContent = text;
  }
}

/** Gives `parent` one copy of a `<template>` for each item, reusing the copies that it has. */
export function repeat<T>(
  parent: Element,
  template: string,
  items: readonly T[],
  show: (copy: HTMLElement, item: T) => void,
): void {
  while (parent.children.length > items.length) parent.lastElementChild?.remove();
  items.forEach((item, index) => {
    if (!parent.children[index]) parent.append(find(template, HTMLTemplateElement).content.cloneNode(true));
    show(parent.children[index] as HTMLElement, item);
  });
}
