import { app, appKeys } from "../credentials.js";
import { found, linkToNext, paged, pageSize, Refusal, type Call, type Reply, type Route } from "../http.js";
import type { Repository } from "../repository.js";
import type { Delivery } from "../webhooks.js";

export const appRoutes: Route[] = [
  appRoute("GET /app", ({ github }) => ({
    body: {
      id: app.id,
      slug: app.slug,
      name: app.slug,
      permissions: {
        checks: "write",
        contents: "read",
        merge_queues: "read",
        metadata: "read",
        pull_requests: "write",
      },
      events: [...github.webhooks.events],
    },
  })),
  appRoute("GET /app/installations", ({ github, url }) => {
    const owners = new Map(github.repositories.map(({ installationId, owner }) => [installationId, owner]));
    return paged(
      url,
      [...owners].map(([id, login]) => ({
        id,
        account: { login },
        suspended_at: null,
        events: github.webhooks.eventsOf(id),
      })),
    );
  }),
  appRoute("POST /app/installations/:id/access_tokens", ({ github, params }) => {
    const { installationId } = found(
      github.repositories.find((each) => each.installationId === Number(params.id)),
    );
    if (github.tokens.suspended.has(installationId)) {
      throw new Refusal(403, "This installation has been suspended");
    }
    const body = {
      token: github.tokens.installation(installationId),
      expires_at: new Date(Date.now() + 3_600_000).toISOString(),
      permissions: github.tokens.permissionsOf(installationId),
      repository_selection: "all",
    };
    return { status: 201, body };
  }),
  appRoute("GET /app/hook/deliveries", ({ github, url }) => {
    const cursor = url.searchParams.get("cursor");
    const rest = github.webhooks.deliveries
      .filter(({ id }) => !cursor || id <= BigInt(cursor.slice(3)))
      .reverse();
    const next = rest[pageSize(url)];
    return {
      headers: next && linkToNext(url, "cursor", `v1_${next.id}`),
      body: rest.slice(0, pageSize(url)).map(deliveryJson),
    };
  }),
  appRoute("GET /app/hook/deliveries/:id", (call) => {
    const delivery = deliveryOf(call);
    return { body: { ...deliveryJson(delivery), request: { headers: {}, payload: delivery.payload } } };
  }),
  appRoute("POST /app/hook/deliveries/:id/attempts", (call) => {
    void call.github.webhooks.redeliver(deliveryOf(call));
    return { status: 202, body: {} };
  }),
  {
    route: "POST /app-manifests/:code/conversions",
    answer({ github }) {
      const credentials = { pem: appKeys().privateKey, webhook_secret: github.webhooks.secret };
      return {
        status: 201,
        body: { id: app.id, html_url: `${github.url}/apps/${app.slug}`, ...credentials },
      };
    },
  },
  {
    route: "GET /installation/repositories",
    answer: (call) => paged(call.url, installed(call), "repositories"),
  },
  {
    route: "GET /repositories/:id",
    answer: (call) => ({ body: found(installed(call).find(({ id }) => id === Number(call.params.id))) }),
  },
  {
    route: "GET /user",
    answer({ caller }) {
      if (caller.kind === "anonymous") {
        throw new Refusal(401, "Requires authentication");
      }
      if (caller.kind !== "user") {
        throw new Refusal(403, "Resource not accessible by integration");
      }
      return { body: { login: caller.login, type: "User" } };
    },
  },
];

function appRoute(route: string, answer: (call: Call) => Reply): Route {
  return {
    route,
    answer(call) {
      if (call.caller.kind !== "app") {
        throw new Refusal(401, "A JSON web token could not be decoded");
      }
      return answer(call);
    },
  };
}

function installed({ github, caller }: Call): Repository[] {
  if (caller.kind !== "installation") {
    throw new Refusal(403, "This needs an installation access token");
  }
  return github.repositories.filter(({ installationId }) => installationId === caller.installationId);
}

function deliveryOf({ github, params }: Call): Delivery {
  return found(github.webhooks.deliveries.find(({ id }) => String(id) === params.id));
}

function deliveryJson({ payload, statusCode, ...delivery }: Delivery): object {
  const failure = statusCode === 0 ? "failed to connect to host" : `Invalid HTTP Response: ${statusCode}`;
  return {
    id: delivery.id,
    guid: delivery.guid,
    delivered_at: delivery.deliveredAt.toISOString(),
    redelivery: delivery.redelivery,
    duration: delivery.milliseconds / 1000,
    status: statusCode >= 200 && statusCode < 300 ? "OK" : failure,
    status_code: statusCode,
    event: delivery.event,
    action: payload.action,
    installation_id: payload.installation.id,
    repository_id: payload.repository.id,
    throttled_at: null,
  };
}
