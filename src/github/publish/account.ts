import { z } from "zod";

/** Who publishes. By this, later runs know which comments and check runs are ours. */
export interface Account {
  /** As REST gives it: `slug[bot]` for an app. */
  login: string;
  appId?: number;
}

export const authorSchema = z.object({ login: z.string() }).nullish();

export function isBy(login: string, { user }: { user?: z.infer<typeof authorSchema> }): boolean {
  return user?.login.toLowerCase() === login.toLowerCase();
}
