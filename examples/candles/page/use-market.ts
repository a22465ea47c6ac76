import { useEffect, useState } from 'react';
import type { Connection } from './feed.js';
import type { Market } from './market.js';
import { savedMarket } from './saved-market.js';

export interface MarketState extends Market {
  status: Connection | 'failed';
  /** Why it failed. */
  problem?: string;
  retry: () => void;
}

/** Subscribes while the component is mounted. For another size, mount it anew with a `key`. */
export function useMarket(size: number): MarketState {
  const [market, setMarket] = useState<Market>({ candles: [] });
  const [connection, setConnection] = useState<Connection>('connecting');
  const [problem, setProblem] = useState<string>();
  const hasFailed = problem !== undefined;

  useEffect(() => {
    if (hasFailed) return;
    const subscription = savedMarket(size, setConnection).subscribe({
      next: setMarket,
      error: (error: unknown) => setProblem(error instanceof Error ? error.message : String(error)),
    });
    return () => subscription.unsubscribe();
  }, [size, hasFailed]);

  function retry(): void {
    setConnection('connecting');
    setProblem(undefined);
  }

  return { ...market, status: hasFailed ? 'failed' : connection, problem, retry };
}
