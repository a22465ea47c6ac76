export const RANKED_APART =
  'windowTopN got a result for a window whose ranking was final, and ranks it apart. ' +
  'Give merged operators one scheduler, and rank before any asynchronous step.';

export const RESERVE_RAN_OUT =
  'windowTopN got a delayed result that lowers a ranked score, and no longer holds the row that would move up, so that ranking may lack one. ' +
  'Rank before any asynchronous step.';

export const earlyLeavesKeysOut = (operator: string): string =>
  `windowTopN is behind a ${operator} with early, which leaves out each key that has had no new event, so a leader may be missing from early rankings. ` +
  'Use live in place of early.';
