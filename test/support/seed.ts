/** Property tests take this seed, so a run can be repeated. Set `TEST_SEED` to try other inputs. */
export const seed = Number(process.env.TEST_SEED ?? 20261221);
