import { renderCheck, renderReview } from "./render.js";
import { reviewSample } from "./review.js";
import { defaultSample } from "./sample.js";

try {
  const { pull, check, seconds } = await reviewSample(process.argv[2] ?? defaultSample, console.log);
  console.log(
    `After ${seconds.toFixed(1)} s, this had arrived:\n\n${renderReview(pull)}\n\n${renderCheck(check)}`,
  );
} catch (error) {
  console.error(`The demo failed: ${error instanceof Error ? error.message : String(error)}`);
  process.exitCode = 1;
}
