import { createHmac, randomBytes, randomUUID } from "node:crypto";

export interface WebhookEvent {
  event: string;
  payload: { action: string; installation: { id: number }; repository: { id: number } } & Record<
    string,
    unknown
  >;
}

export interface Delivery extends WebhookEvent {
  id: bigint;
  guid: string;
  redelivery: boolean;
  deliveredAt: Date;
  milliseconds: number;
  /** 0 if there was no answer. */
  statusCode: number;
}

const TIMEOUT_MS = 10_000;

export class Webhooks {
  /** The App's full webhook URL. While it is unset, deliveries are logged as failed. */
  url: string | undefined;
  /** Takes the place of `url` for an App in the same process. Resolves to the status of the answer. */
  receiver: ((event: WebhookEvent, guid: string) => Promise<number>) | undefined;
  readonly secret = randomBytes(20).toString("hex");
  /** What the App's settings subscribe to. */
  readonly events = new Set([
    "check_run",
    "check_suite",
    "merge_group",
    "pull_request",
    "pull_request_review_comment",
  ]);
  /** By installation, those of them that it has not taken over. */
  readonly lackedEvents = new Map<number, string[]>();
  /** Oldest first. */
  readonly deliveries: Delivery[] = [];

  eventsOf(installationId: number): string[] {
    return [...this.events].filter((event) => !this.lackedEvents.get(installationId)?.includes(event));
  }

  /** As GitHub would: nothing is sent, or logged, for an event that the installation does not have. */
  async deliverIfSubscribed(event: WebhookEvent): Promise<Delivery | undefined> {
    const isSubscribed = this.eventsOf(event.payload.installation.id).includes(event.event);
    return isSubscribed ? this.deliver(event) : undefined;
  }

  redeliver(delivery: Delivery): Promise<Delivery> {
    return this.deliver(delivery, delivery.guid);
  }

  deliver({ event, payload }: WebhookEvent, earlierGuid?: string): Promise<Delivery> {
    const send = (guid: string): Promise<number> =>
      this.receiver?.({ event, payload }, guid) ?? this.#post(event, guid, JSON.stringify(payload));
    return this.#log({ event, payload }, send, earlierGuid);
  }

  /** Logs a delivery that never reached the App. */
  lose(event: WebhookEvent): Promise<Delivery> {
    return this.#log(event, () => Promise.resolve(0));
  }

  async #log(
    { event, payload }: WebhookEvent,
    send: (guid: string) => Promise<number>,
    earlierGuid?: string,
  ): Promise<Delivery> {
    const guid = earlierGuid ?? randomUUID();
    const deliveredAt = new Date();
    const started = performance.now();
    const statusCode = await send(guid);
    const delivery = {
      id: 3_800_000_000_000_000_001n + BigInt(this.deliveries.length),
      guid,
      event,
      payload,
      redelivery: earlierGuid !== undefined,
      deliveredAt,
      milliseconds: performance.now() - started,
      statusCode,
    };
    this.deliveries.push(delivery);
    return delivery;
  }

  async #post(event: string, guid: string, body: string): Promise<number> {
    if (!this.url) {
      return 0;
    }
    const headers = {
      "content-type": "application/json",
      "x-github-event": event,
      "x-github-delivery": guid,
      "x-hub-signature-256": `sha256=${createHmac("sha256", this.secret).update(body).digest("hex")}`,
    };
    try {
      const signal = AbortSignal.timeout(TIMEOUT_MS);
      const response = await fetch(this.url, { method: "POST", headers, body, signal });
      await response.arrayBuffer();
      return response.status;
    } catch {
      return 0;
    }
  }
}
