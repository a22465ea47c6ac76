import { fill, find } from './dom.js';

const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** The pipeline has ended, so the style sheet greys out what it last showed. */
export function showFault(error: unknown): void {
  const fault = find('#fault', HTMLElement);
  fault.textContent = messageOf(error);
  fault.hidden = false;
  showConnection('stopped', 'Stopped');
  find('form', HTMLFormElement).inert = true;
}

export function showStorageWarning(error: unknown): void {
  const warning = find('#warning', HTMLElement);
  warning.textContent = `Some totals were not kept. ${messageOf(error)}`;
  warning.hidden = false;
}

export function showConnection(state: 'live' | 'quiet' | 'stopped', text: string): void {
  if (document.body.dataset.connection !== state) document.body.dataset.connection = state;
  fill(find('.masthead', HTMLElement), { connection: text });
}
