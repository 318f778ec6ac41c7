import type { IncomingMessage, ServerResponse } from "node:http";
import type { AppLimits } from "./limits.js";

type Reading = { kind: "read"; body: string } | { kind: "refused"; status: number; error: string };

function refused(status: number, error: string): Reading {
  return { kind: "refused", status, error };
}

/** Reads webhook bodies within the limits. Probot would buffer any amount before it checks the signature. */
export class WebhookBodyReader {
  #bufferedBytes = 0;

  constructor(private readonly limits: AppLimits) {}

  /** Resolves to the body, or to nothing once the request has been refused. */
  async read(request: IncomingMessage, response: ServerResponse): Promise<string | undefined> {
    const declaredBytes = Number(request.headers["content-length"] ?? 0);
    const result = this.#refuseSize(declaredBytes) ?? (await this.#collect(request));
    if (result.kind === "read") {
      return result.body;
    }
    // The rest is discarded, not cut off: a sender that is still writing would never see the answer.
    request.resume();
    response.writeHead(result.status, { "content-type": "application/json" });
    response.end(JSON.stringify({ error: result.error }));
    return undefined;
  }

  #refuseSize(bytes: number): Reading | undefined {
    const { webhookBytes } = this.limits;
    if (bytes <= webhookBytes) {
      return undefined;
    }
    return refused(413, `the webhook body is over the limit of ${webhookBytes} bytes`);
  }

  #refuseLoad(): Reading | undefined {
    const { bufferedWebhookBytes } = this.limits;
    if (this.#bufferedBytes <= bufferedWebhookBytes) {
      return undefined;
    }
    return refused(503, `webhook bodies in transit are over the limit of ${bufferedWebhookBytes} bytes`);
  }

  #collect(request: IncomingMessage): Promise<Reading> {
    const { webhookReadMs } = this.limits;
    const chunks: Buffer[] = [];
    let bytes = 0;
    return new Promise((resolve) => {
      const onData = (chunk: Buffer): void => {
        chunks.push(chunk);
        bytes += chunk.length;
        this.#bufferedBytes += chunk.length;
        const refusal = this.#refuseSize(bytes) ?? this.#refuseLoad();
        if (refusal) {
          finish(refusal);
        }
      };
      const onEnd = (): void => finish({ kind: "read", body: Buffer.concat(chunks).toString() });
      const onClose = (): void => finish(refused(400, "the webhook body broke off"));
      const timer = setTimeout(
        () => finish(refused(408, `the webhook body took over the limit of ${webhookReadMs} ms`)),
        webhookReadMs,
      );
      const finish = (result: Reading): void => {
        clearTimeout(timer);
        request.off("data", onData).off("end", onEnd).off("close", onClose);
        this.#bufferedBytes -= bytes;
        resolve(result);
      };
      request.on("data", onData).on("end", onEnd).on("close", onClose);
    });
  }
}
