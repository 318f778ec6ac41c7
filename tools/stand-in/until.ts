import { setTimeout } from "node:timers/promises";

/** Polls until `probe` gives something truthy. */
export async function until<T>(
  probe: () => T | undefined | false,
  description: string,
  timeoutMs = 60_000,
): Promise<T> {
  const deadline = Date.now() + timeoutMs;
  for (;;) {
    const value = probe();
    if (value) {
      return value;
    }
    if (Date.now() > deadline) {
      throw new Error(`Timed out waiting for ${description}`);
    }
    await setTimeout(5);
  }
}
