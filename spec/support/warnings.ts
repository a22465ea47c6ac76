import { afterEach, beforeEach, vi } from 'vitest';

/** Collects each test's warnings in the array that it returns, and keeps them off the console. */
export function captureWarnings(): string[] {
  const warnings: string[] = [];
  beforeEach(() => {
    warnings.length = 0;
    vi.spyOn(console, 'warn').mockImplementation((message) => void warnings.push(message));
  });
  afterEach(() => vi.restoreAllMocks());
  return warnings;
}
