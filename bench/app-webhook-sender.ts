// A process of its own: the stand-in blocks its event loop on git, which would count as the App's answer time.
import { type WebhookEvent, Webhooks } from "../tools/stand-in/webhooks.js";

export interface Burst {
  url: string;
  secret: string;
  events: WebhookEvent[];
}

export interface Answer {
  statusCode: number;
  milliseconds: number;
}

async function send({ url, secret, events }: Burst): Promise<Answer[]> {
  const webhooks = Object.assign(new Webhooks(), { url, secret });
  // Loads Node's HTTP client before the clock runs.
  await fetch(new URL("/healthz", url));
  const deliveries = await Promise.all(events.map((event) => webhooks.deliver(event)));
  return deliveries.map(({ statusCode, milliseconds }) => ({ statusCode, milliseconds }));
}

process.once("message", (burst: Burst) => {
  void send(burst).then((answers) => process.send?.(answers, () => process.exit()));
});
