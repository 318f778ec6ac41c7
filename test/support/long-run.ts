/**
 * `npm run test:integration` runs some tests again with this set. The App then gets real git repositories and worker
 * processes, and properties get all their samples.
 */
export const isLongRun = globalThis.isLongRun === true;

/** How often a slow property is tried. `npm test` takes the first quarter of the samples. */
export const runsOf = (all) => (isLongRun ? all : Math.ceil(all / 4));
