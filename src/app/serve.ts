// The command `impl-review serve`: all that depends on the environment and on signals.
import { existsSync } from "node:fs";
import { useProxyFromEnvironment } from "../proxy.js";
import { startServer } from "./http-server.js";
import { createLog } from "./log.js";
import { startRegistration } from "./registration/registration.js";
import { hasCredentials, readLogSettings, readRegistrationSettings, readSettings } from "./settings.js";

/** Runs the App from the environment until SIGTERM or SIGINT has drained it. Rejects with the setting to mend. */
export async function serve(): Promise<void> {
  const { env } = process;
  if (existsSync(".env")) {
    process.loadEnvFile(".env");
  }
  await useProxyFromEnvironment();
  const log = await createLog(readLogSettings(env));
  const stopSignal = nextStopSignal();
  // The registration page lets whoever reaches it write the credentials, so it is never served in production.
  const server =
    hasCredentials(env) || env.NODE_ENV === "production"
      ? await startServer({ ...readSettings(env), log, warmUp: true })
      : await startRegistration(readRegistrationSettings(env), log);
  log.info({ signal: await stopSignal }, "Draining");
  await server.close();
  log.info("Stopped");
}

/** The listeners stay, since `npm start` passes on a signal that the process may also have had itself. */
function nextStopSignal(): Promise<NodeJS.Signals> {
  return new Promise((resolve) => {
    // Windows has no SIGTERM: it sends SIGBREAK for Ctrl-Break.
    for (const signal of ["SIGTERM", "SIGINT", "SIGBREAK"]) {
      process.on(signal, resolve);
    }
  });
}
