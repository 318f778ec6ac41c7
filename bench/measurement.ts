/** One row of the benchmark's table. */
export type Measurement = { work: string; measured: string; target: string; holds: boolean };

export interface BenchOptions {
  /** The folder with a full clone of each repository of commits.json, at `OWNER+NAME`. */
  clones?: string;
  /** Only the commits whose repository or id contains this. */
  only?: string;
  /** For `reach`: how many commits of each repository. */
  last?: string;
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] ?? NaN;
}
