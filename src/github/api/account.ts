import { z } from "zod";

/** Who publishes. By this, later runs know which comments and check runs are ours. */
export interface Account {
  /** As REST gives it: `slug[bot]` for an app. */
  login: string;
  /** Only the App has one. */
  appId?: number;
  /** A reply starts a review by itself. Otherwise someone has to re-run the check. */
  hearsReplies?: boolean;
}

export const authorSchema = z.object({ login: z.string(), type: z.string().optional() }).nullish();

export type Author = z.infer<typeof authorSchema>;

/** Without a login, as in a review that only reads, any App or workflow may be us: a maintainer has let it in. */
export function isBy(login: string | undefined, { user }: { user?: Author }): boolean {
  return login === undefined ? isBot(user) : user?.login.toLowerCase() === login.toLowerCase();
}

export function isBot(user: Author): boolean {
  return user?.type === "Bot" || Boolean(user?.login.endsWith("[bot]"));
}
