/** One row of the benchmark's table. */
export type Measurement = { work: string; measured: string; target: string; holds: boolean };
