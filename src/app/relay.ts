// Brings the webhooks of a smee.io channel to an App that has no public address.
import type { Logger } from "probot";

export interface Relay {
  stop(): Promise<void>;
}

const ignore = (): void => undefined;

/** Resolves once it listens, or has failed to. It reconnects by itself, unless the channel answers with an error. */
export async function startRelay(source: string, target: string, log: Logger): Promise<Relay> {
  const [{ SmeeClient }, undici] = await Promise.all([import("smee-client"), import("undici")]);
  const direct = new undici.Agent();
  const client = new SmeeClient({
    source,
    target,
    // Its own lines would give away the channel's address.
    logger: { info: ignore, error: ignore },
    // The channel may lie behind an outbound proxy, but this machine does not.
    fetch: (url: string, init: { method?: string }) =>
      undici.fetch(url, {
        ...init,
        dispatcher: init.method === "POST" ? direct : undici.getGlobalDispatcher(),
      }),
  });
  let isUp: boolean | undefined;
  client.onopen = () => {
    isUp = true;
    log.info("Relaying the webhooks of WEBHOOK_PROXY_URL");
  };
  client.onerror = () => {
    if (isUp !== false) {
      log.warn("The channel that relays webhooks cannot be reached. If this lasts, check WEBHOOK_PROXY_URL");
    }
    isUp = false;
  };
  await client.start().catch(ignore);
  return { stop: () => client.stop() };
}
