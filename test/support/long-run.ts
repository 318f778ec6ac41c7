/**
 * `npm run test:integration` runs the tests of the App again with this set. They then get real git repositories and
 * worker processes.
 */
export const isLongRun = globalThis.isLongRun === true;
