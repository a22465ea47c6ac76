import { fromEvent, map, startWith, type Observable } from 'rxjs';
import type { FeedSettings } from './feed.js';
import type { PipelineSettings } from './pipeline.js';
import { find } from './view/dom.js';
import { count, seconds } from './view/format.js';

export interface Controls {
  feedSettings: () => FeedSettings;
  /** The present settings, and each change. */
  pipelineSettings$: Observable<PipelineSettings>;
}

const RATES = [5, 10, 20, 50, 100, 300, 1000, 3000, 10_000, 30_000, 100_000];
const ZONES = [
  'UTC',
  'America/Los_Angeles',
  'America/New_York',
  'Europe/Madrid',
  'Asia/Kolkata',
  'Asia/Tokyo',
];
const PAST_MIDNIGHT = 'Just past midnight';

/** The offset at which a day began with the present minute, so that the total can be seen starting over. */
function pastMidnight(): string {
  return `-${new Date().toISOString().slice(11, 16)}`;
}

const rateAt = (position: number): number => RATES[position] as number;

/** Keeps a slider's caption in step with it. */
function slider(id: string, caption: (position: number) => string): HTMLInputElement {
  const input = find(`#${id}`, HTMLInputElement);
  const output = find(`output[for=${id}]`, HTMLOutputElement);
  const show = (): void => {
    input.ariaValueText = output.value = caption(input.valueAsNumber);
  };
  input.addEventListener('input', show);
  show();
  return input;
}

export function bindControls(): Controls {
  const rate = slider('rate', (position) => `${count(rateAt(position))}/s`);
  const disorder = slider('disorder', seconds);
  const outOfOrder = slider('out-of-order', seconds);
  const allowedLateness = slider('allowed-lateness', seconds);

  const zone = find('#zone', HTMLSelectElement);
  const ownZone = new Intl.DateTimeFormat().resolvedOptions().timeZone;
  for (const name of new Set([ownZone, ...ZONES, PAST_MIDNIGHT])) zone.add(new Option(name));

  let paused = false;
  const pause = find('#pause', HTMLButtonElement);
  pause.addEventListener('click', () => {
    paused = !paused;
    pause.textContent = paused ? 'Resume feed' : 'Pause feed';
  });

  return {
    feedSettings: () => ({ rate: rateAt(rate.valueAsNumber), disorder: disorder.valueAsNumber, paused }),
    pipelineSettings$: fromEvent([outOfOrder, allowedLateness, zone], 'change').pipe(
      startWith(undefined),
      map(() => ({
        outOfOrder: outOfOrder.valueAsNumber,
        allowedLateness: allowedLateness.valueAsNumber,
        timeZone: zone.value === PAST_MIDNIGHT ? pastMidnight() : zone.value,
      })),
    ),
  };
}
