import { z } from "zod";
import type { AppIdentity } from "../credentials.js";
import {
  found,
  paged,
  Refusal,
  repositoryRoute,
  timestamp,
  unprocessable,
  type Call,
  type Route,
} from "../http.js";
import { checkRunJson, type CheckRun, type Repository } from "../repository.js";

const MAX_BYTES = 65_535;
const boundedText = z.string().refine((text) => Buffer.byteLength(text) <= MAX_BYTES, "over 65,535 bytes");
const position = z.int().min(1);
const annotation = z
  .strictObject({
    path: z.string(),
    start_line: position,
    end_line: position,
    start_column: position.optional(),
    end_column: position.optional(),
    annotation_level: z.enum(["notice", "warning", "failure"]),
    title: z.string().max(255).optional(),
    message: boundedText,
  })
  .refine((it) => it.start_line <= it.end_line, "ends before it starts")
  .refine(
    (it) => it.start_line === it.end_line || !(it.start_column ?? it.end_column),
    "columns need one line",
  );
export type Annotation = z.infer<typeof annotation>;

const update = z.strictObject({
  name: z.string().optional(),
  external_id: z.string().optional(),
  status: z.enum(["queued", "in_progress", "completed"]).optional(),
  conclusion: z
    .enum(["success", "neutral", "skipped", "failure", "cancelled", "timed_out", "action_required"])
    .optional(),
  started_at: z.iso.datetime().optional(),
  completed_at: z.iso.datetime().optional(),
  output: z
    .strictObject({
      title: z.string(),
      summary: boundedText,
      text: z.string().max(MAX_BYTES).optional(),
      annotations: z.array(annotation).max(50).default([]),
    })
    .optional(),
});
const creation = update.extend({ name: z.string(), head_sha: z.hash("sha1").or(z.hash("sha256")) });

export const checkRoutes: Route[] = [
  repositoryRoute("POST /check-runs", "checks", (repository, call) => {
    const request = creation.parse(call.body);
    const run: CheckRun = {
      id: call.github.nextId(),
      name: request.name,
      head_sha: repository.git.resolve(request.head_sha) ?? unprocessable("No commit found for SHA"),
      external_id: "",
      status: "queued",
      conclusion: null,
      started_at: timestamp(),
      completed_at: null,
      output: { title: null, summary: null, text: null },
      annotations: [],
      app: appOf(call),
    };
    apply(run, request);
    repository.checkRuns.push(run);
    return { status: 201, body: checkRunJson(run) };
  }),
  repositoryRoute("PATCH /check-runs/:id", "checks", (repository, call) => {
    const run = runOf(repository, call);
    if (run.app.id !== appOf(call).id) {
      throw new Refusal(403, "Invalid app_id for this check run");
    }
    apply(run, update.parse(call.body));
    return { body: checkRunJson(run) };
  }),
  repositoryRoute("GET /check-runs/:id", "checks", (repository, call) => ({
    body: checkRunJson(runOf(repository, call)),
  })),
  repositoryRoute("GET /commits/:ref/check-runs", "checks", (repository, { params, url }) => {
    const sha = repository.git.resolve(params.ref ?? "") ?? unprocessable("No commit found for SHA");
    const wanted = (name: string, value: string): boolean => (url.searchParams.get(name) ?? value) === value;
    const runs = repository.checksOn(sha).reverse();
    const isLatest = (run: CheckRun): boolean =>
      run === runs.find(({ name, app }) => name === run.name && app.id === run.app.id);
    const listed = runs
      .filter((run) => url.searchParams.get("filter") === "all" || isLatest(run))
      .filter((run) => wanted("check_name", run.name) && wanted("status", run.status))
      .filter((run) => wanted("app_id", String(run.app.id)));
    return paged(url, listed.map(checkRunJson), "check_runs");
  }),
];

function appOf({ caller }: Call): AppIdentity {
  if (!caller.app) {
    throw new Refusal(403, "You must authenticate via a GitHub App.");
  }
  return { id: caller.app.id, slug: caller.app.slug };
}

function runOf({ checkRuns }: Repository, { params }: Call): CheckRun {
  return found(checkRuns.find(({ id }) => id === Number(params.id)));
}

function apply(run: CheckRun, { output, ...request }: z.infer<typeof update>): void {
  const conclusion = request.conclusion ?? run.conclusion;
  if (request.status === "completed" && !conclusion) {
    unprocessable("A completed check run needs a conclusion");
  }
  run.conclusion = conclusion;
  run.status = conclusion ? "completed" : (request.status ?? run.status);
  run.external_id = request.external_id ?? run.external_id;
  if (request.conclusion) {
    run.completed_at = timestamp();
  }
  if (!output) {
    return;
  }
  const text = output.text === undefined ? null : Buffer.from(output.text).toString("utf8", 0, MAX_BYTES);
  run.output = { title: output.title, summary: output.summary, text };
  run.annotations.push(...output.annotations);
}
