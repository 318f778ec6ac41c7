import type { ServerResponse } from "node:http";
import { getTransformStream } from "@probot/pino";
import { pino } from "pino";
import type { Logger } from "probot";

export interface LogSettings {
  level: string;
  format?: "json" | "pretty";
  levelInString?: boolean;
  messageKey?: string;
}

/** Probot's log, without what could hold source or a secret. Its server ignores `loggingOptions`, so it is done here. */
export async function createLog(settings: LogSettings): Promise<Logger> {
  const stream = await getTransformStream({
    logFormat: settings.format ?? "json",
    logLevelInString: settings.levelInString ?? false,
  });
  stream.on("data", (line: string) => process.stdout.write(line));
  const { level, messageKey = "msg" } = settings;
  return pino(
    {
      level,
      messageKey,
      serializers,
      // Headers hold signatures and a proxy's credentials. `name` would be repeated by each of Probot's layers.
      redact: { paths: ["req.headers", "res.headers", "name"], remove: true },
      hooks: {
        logMethod(entry, write) {
          if (!isRoutineRequest(entry[0])) {
            write.apply(this, entry);
          }
        },
      },
    },
    stream,
  );
}

/** Probes and scrapes that went well would drown the rest, and a webhook that matters gets its own line. */
function isRoutineRequest(fields: unknown): boolean {
  return (Object(fields) as { res?: ServerResponse }).res?.statusCode === 200;
}

/** Errors from Octokit and Probot carry whole requests, responses and payloads, and with them source text. */
export const serializers = {
  err(error: unknown): object | undefined {
    if (error === undefined) {
      return undefined;
    }
    const { name, message, status, code, stack } = Object(error) as Record<string, unknown>;
    return { type: name, message, status, code, stack };
  },
};

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
