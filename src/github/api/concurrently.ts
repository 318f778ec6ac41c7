/** Far below the 100 that GitHub allows, since an installation's reviews run side by side. */
const REQUESTS_AT_ONCE = 8;

/** Works off a list, which `work` may add to. After a failure nothing more is started. */
export async function concurrently<T>(pending: T[], work: (item: T) => Promise<void>): Promise<void> {
  const running = new Set<Promise<void>>();
  try {
    while (pending.length > 0 || running.size > 0) {
      for (const item of pending.splice(0, REQUESTS_AT_ONCE - running.size)) {
        const task = work(item).then(() => void running.delete(task));
        running.add(task);
      }
      await Promise.race(running);
    }
  } finally {
    await Promise.allSettled(running);
  }
}
