const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Runs work that does not wait to its end. A signal that came meanwhile then ends the process, as it would have. */
export function holdingSignals(work: () => void): void {
  const release = (): void => STOP_SIGNALS.forEach((signal) => process.off(signal, end));
  const end = (signal: NodeJS.Signals): void => {
    release();
    process.kill(process.pid, signal);
  };
  STOP_SIGNALS.forEach((signal) => process.on(signal, end));
  try {
    work();
  } finally {
    // Node looks for signals once in each turn of its loop, and only the second of these surely comes after that.
    setImmediate(() => setImmediate(release));
  }
}
