import { getTransformStream } from "@probot/pino";
import { pino } from "pino";
import type { Logger } from "probot";

export interface LogSettings {
  level: string;
  format?: "json" | "pretty";
  levelInString?: boolean;
  messageKey?: string;
}

/** Probot's log, but for how errors are written. */
export async function createLog(settings: LogSettings): Promise<Logger> {
  const stream = await getTransformStream({
    logFormat: settings.format ?? "json",
    logLevelInString: settings.levelInString ?? false,
  });
  stream.on("data", (line: string) => process.stdout.write(line));
  const { level, messageKey = "msg" } = settings;
  return pino({ name: "impl-review", level, messageKey, serializers }, stream);
}

/** Errors from Octokit and Probot carry whole requests, responses and payloads, and with them source text. */
export const serializers = {
  err(error: unknown): object | undefined {
    if (error === undefined) return undefined;
    const { name, message, status, code, stack } = Object(error) as Record<string, unknown>;
    return { type: name, message, status, code, stack };
  },
};

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
