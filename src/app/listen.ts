import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { messageOf } from "./log.js";
import { answer, type Handler } from "./routes.js";

export interface Listener {
  url: string;
  close(): Promise<void>;
}

/** A plain server for one handler. `portSetting` names the setting to mend if the port cannot be had. */
export async function listen(
  handler: Handler,
  { host = "localhost", port, portSetting }: { host?: string; port: number; portSetting: string },
): Promise<Listener> {
  const server = createServer((request, response) => {
    handler(request, response).then(
      (answered) => answered || answer(response, 404, "text/plain", "Not found\n"),
      (error: unknown) => answer(response, 500, "text/plain", `${messageOf(error)}\n`),
    );
  });
  try {
    await once(server.listen(port, host), "listening");
  } catch (cause) {
    throw new Error(`Cannot listen: check HOST and ${portSetting}. ${messageOf(cause)}`, { cause });
  }
  return {
    url: `http://${host.includes(":") ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`,
    async close() {
      const closed = once(server.close(), "close");
      server.closeAllConnections();
      await closed;
    },
  };
}
