import { z } from "zod";
import type { GitHubApi } from "../../github/api/github-api.js";
import { idSchema } from "../../github/api/id-schema.js";

const deliverySchema = z.object({
  id: idSchema,
  guid: z.string(),
  delivered_at: z.string().transform(Date.parse),
  status_code: z.number().nullish(),
  status: z.string().nullish(),
  event: z.string(),
  action: z.string().nullish(),
  installation_id: z.number().nullish(),
  repository_id: z.number().nullish(),
});
const pageSchema = z.array(deliverySchema);
const payloadSchema = z.object({ request: z.object({ payload: z.unknown() }) });

/** One attempt at delivering a webhook. */
export type Delivery = z.infer<typeof deliverySchema>;

/** Newest first. The API has no time filter, so reading stops at the first delivery before `since`. */
export async function listDeliveries(api: GitHubApi, since: number, most: number): Promise<Delivery[]> {
  const deliveries: Delivery[] = [];
  for await (const delivery of api.list("/app/hook/deliveries", {}, pageSchema)) {
    if (delivery.delivered_at < since || deliveries.push(delivery) >= most) {
      break;
    }
  }
  return deliveries;
}

/** The newest attempt at each event that never got through. */
export function neverDelivered(deliveries: readonly Delivery[]): Delivery[] {
  const settled = new Set(deliveries.filter(succeeded).map(({ guid }) => guid));
  return deliveries.filter(({ guid }) => !settled.has(guid) && settled.add(guid));
}

export function succeeded({ status, status_code }: Delivery): boolean {
  return status === "OK" || Math.floor((status_code ?? 0) / 100) === 2;
}

export async function redeliver(api: GitHubApi, { id }: Delivery): Promise<void> {
  await api.write("POST", "/app/hook/deliveries/{id}/attempts", { id }, z.unknown());
}

export async function payloadOf(api: GitHubApi, { id }: Delivery): Promise<unknown> {
  return (await api.readIfExists("/app/hook/deliveries/{id}", { id }, payloadSchema))?.request.payload;
}
