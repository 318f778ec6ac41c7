// What must hold when all is quiet.
import type { Pull } from "../stand-in/index.js";
import { acceptedItems, isOpen, itemsOf, latestRunOf, ownComments } from "./comments.js";
import { MOST_COMMENTS } from "./sample-crate.js";
import type { HumanAct, World } from "./world.js";

export function violationsIn(world: World): string[] {
  const open = world.repository.pulls.filter(({ state }) => state === "open");
  const ofPull = (pull: Pull): string[] =>
    [
      ...verdictViolations(world, pull, open),
      ...world.answers.violations(pull),
      ...commentViolations(world, pull),
    ].map((text) => `#${pull.number}: ${text}`);
  return [
    ...open.flatMap(ofPull),
    ...world.humanActs.flatMap((act) => lossOf(world, act) ?? []),
    ...world.app.errors.map((line) => `the App logged ${line}`),
  ];
}

/** Must be empty at any moment: a comment that is posted twice and then tidied away has still notified people twice. */
export function repeatedItems(pull: Pull): string[] {
  const items = ownComments(pull).filter(isOpen).flatMap(itemsOf);
  return items.filter((item, index) => items.indexOf(item) !== index);
}

/** The head has one right verdict, whether GitHub goes by the run started last or by the one completed last. */
function verdictViolations(world: World, pull: Pull, open: Pull[]): string[] {
  const twins = open.filter(({ head }) => head === pull.head);
  const fails = twins.some(
    (twin) =>
      twin.base === "main" && world.findingsOf(twin).some((item) => !acceptedItems(twin).includes(item)),
  );
  const expected = fails ? "failure" : "success";
  const runs = pull.checks;
  const completedLast = runs.toSorted((left, right) =>
    (left.completed_at ?? "").localeCompare(right.completed_at ?? ""),
  );
  return [runs.at(-1), completedLast.at(-1)]
    .filter((run) => run?.conclusion !== expected || run.output.title?.includes("could not be done"))
    .map((run) => `the check says ${run?.conclusion ?? run?.status} (${run?.output.title}), not ${expected}`);
}

function commentViolations(world: World, pull: Pull): string[] {
  const live = world.findingsOf(pull);
  const comments = ownComments(pull);
  const commented = comments.filter(isOpen).flatMap(itemsOf);
  const run = latestRunOf(pull);
  const annotated = run?.annotations.map(({ title }) => title?.split(": ")[1] ?? "") ?? [];
  const mayAnnotate = (item: string): boolean =>
    pull.draft ||
    comments.length >= MOST_COMMENTS ||
    (pull.refusedLines.length > 0 && item === "Stock::count");
  const violations = [];

  const onlyInSummary = acceptedItems(pull).filter((item) => !commented.includes(item));
  const shown = [...commented, ...annotated, ...onlyInSummary].sort();
  if (shown.join() !== live.toSorted().join()) {
    violations.push(
      `comments have [${commented.join()}] and annotations [${annotated.join()}], for [${live.join()}]`,
    );
  }
  violations.push(
    ...annotated.filter((item) => !mayAnnotate(item)).map((item) => `${item} could have had a comment`),
  );
  const hidden = world.codes.get(pull.head)?.stock === "silenced" ? ["Stock::count"] : [];
  for (const comment of comments.filter((each) => !isOpen(each))) {
    const isAnswered = pull.comments.some(({ in_reply_to_id }) => in_reply_to_id === comment.id);
    if (!isAnswered && !pull.resolved.has(comment.id)) {
      violations.push(
        `the thread on ${itemsOf(comment).join()} is open and unanswered, and its finding is gone`,
      );
    }
    const stillThere = itemsOf(comment).filter((item) => [...live, ...hidden].includes(item));
    if (stillThere.length > 0 && comment.body.includes("**Fixed in")) {
      violations.push(`${stillThere.join()} is called fixed`);
    }
  }
  return violations;
}

/** GitHub has no conditional delete, so what a person does between our last look at a thread and its deletion is exempt. */
function lossOf({ github }: World, { kind, pull, commentId, time }: HumanAct): string | undefined {
  if (kind === "reply" && !pull.comments.some(({ in_reply_to_id }) => in_reply_to_id === commentId)) {
    return `#${pull.number}: a reply is gone`;
  }
  if (pull.comments.some(({ id }) => id === commentId)) {
    return undefined;
  }
  const deletion = github.requests.findLastIndex(
    ({ method, path }) => method === "DELETE" && path.endsWith(`/${commentId}`),
  );
  const threads = github.requests.findLastIndex(
    ({ body }, index) =>
      index < deletion && (body as { variables?: { number?: number } }).variables?.number === pull.number,
  );
  const replies = github.requests.findLastIndex(
    ({ path }, index) => index < threads && path.endsWith(`/pulls/${pull.number}/comments`),
  );
  const lookedAt = github.requests[kind === "reply" ? replies : threads]?.receivedAt ?? Infinity;
  return time < lookedAt ? `#${pull.number}: a thread was deleted after a person's ${kind}` : undefined;
}
