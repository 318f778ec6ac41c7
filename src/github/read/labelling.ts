// Only the payload of a `labeled` event tells which head a pull request had when a label was set.
import { z } from "zod";

export interface Labelling {
  label: string;
  headSha: string;
  /** When the pull request was last updated, by GitHub's clock. */
  at?: number;
}

const labeledSchema = z.object({
  action: z.literal("labeled"),
  label: z.object({ name: z.string() }),
  pull_request: z.object({ head: z.object({ sha: z.string() }), updated_at: z.string().default("") }),
});

/** `undefined` for any other payload. */
export function labellingsIn(payload: unknown): Labelling[] | undefined {
  const { data } = labeledSchema.safeParse(payload);
  if (!data) {
    return undefined;
  }
  const { head, updated_at } = data.pull_request;
  return [{ label: data.label.name, headSha: head.sha, at: Date.parse(updated_at) || undefined }];
}
