import type { ProbotOctokit } from "probot";
import { z } from "zod";

const deliverySchema = z.object({
  // Past 2^53, Octokit gives a bigint.
  id: z.union([z.number(), z.bigint(), z.string()]).transform(String),
  guid: z.string(),
  delivered_at: z.string().transform(Date.parse),
  status_code: z.number().nullish(),
  status: z.string().nullish(),
  event: z.string(),
  action: z.string().nullish(),
  installation_id: z.number().nullish(),
  repository_id: z.number().nullish(),
});

/** One attempt at delivering a webhook. */
export type Delivery = z.infer<typeof deliverySchema>;

/** Newest first. The API has no time filter, so paging stops at the first page that reaches past `since`. */
export async function listDeliveries(
  octokit: ProbotOctokit,
  since: number,
  maxPages: number,
): Promise<Delivery[]> {
  const deliveries: Delivery[] = [];
  let cursor: string | undefined;
  for (let pages = 0; pages < maxPages; pages++) {
    const { data, headers } = await octokit.request("GET /app/hook/deliveries", { per_page: 100, cursor });
    // Parsed, as a response that breaks off arrives as an empty string.
    const page = z.array(deliverySchema).parse(data);
    const recent = page.filter((delivery) => delivery.delivered_at >= since);
    deliveries.push(...recent);
    cursor = nextCursor(headers.link);
    if (!cursor || recent.length < page.length) {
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

export async function redeliver(octokit: ProbotOctokit, { id }: Delivery): Promise<void> {
  await octokit.request(`POST /app/hook/deliveries/${id}/attempts`);
}

export async function payloadOf(octokit: ProbotOctokit, { id }: Delivery): Promise<unknown> {
  const response = await octokit.request(`GET /app/hook/deliveries/${id}`);
  return z.object({ request: z.object({ payload: z.unknown() }) }).parse(response.data).request.payload;
}

function nextCursor(link = ""): string | undefined {
  const next = /<([^>]+)>;\s*rel="next"/.exec(link)?.[1];
  return new URLSearchParams(next?.split("?")[1]).get("cursor") ?? undefined;
}
