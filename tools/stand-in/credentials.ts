import { createPublicKey, generateKeyPairSync, type KeyObject, randomBytes, verify } from "node:crypto";
import { Refusal } from "./http.js";

export type Permission = "metadata" | "contents" | "pull_requests" | "checks";
export type Permissions = Partial<Record<Permission, "read" | "write">>;

export interface AppIdentity {
  id: number;
  slug: string;
}

export const app = { id: 4242, slug: "impl-review", login: "impl-review[bot]" };
const actions: AppIdentity = { id: 15368, slug: "github-actions" };
const readOnly: Permissions = { contents: "read", pull_requests: "read", checks: "read" };
const readWrite: Permissions = { contents: "read", pull_requests: "write", checks: "write" };

export class Caller {
  constructor(
    readonly kind: "anonymous" | "app" | "installation" | "actions" | "user",
    readonly login: string,
    readonly permissions: Permissions,
    readonly app?: AppIdentity,
    readonly installationId?: number,
  ) {}

  require(permission: Permission, access: "read" | "write"): void {
    const held = permission === "metadata" ? "read" : this.permissions[permission];
    if (held === "write" || held === access) {
      return;
    }
    if (this.kind === "anonymous") {
      throw new Refusal(401, "Requires authentication");
    }
    throw new Refusal(
      403,
      `Resource not accessible by ${this.app ? "integration" : "personal access token"}`,
    );
  }
}

let keyPair: { publicKey: string; privateKey: string } | undefined;

/** One pair a process, as making it is slow. */
export function appKeys(): { publicKey: string; privateKey: string } {
  return (keyPair ??= generateKeyPairSync("rsa", {
    modulusLength: 2048,
    publicKeyEncoding: { type: "spki", format: "pem" },
    privateKeyEncoding: { type: "pkcs1", format: "pem" },
  }));
}

export class Credentials {
  readonly #callers = new Map<string, Caller>();
  readonly #permissions = new Map<number, Permissions>();
  readonly #quotas = new Map<number, { limit: number; remaining: number; resetAt: number }>();
  /** Installations that get no token. */
  readonly suspended = new Set<number>();

  /** A person's token. It can never write check runs. */
  user(login: string, options: { readOnly?: boolean } = {}): string {
    const permissions: Permissions = options.readOnly ? readOnly : { ...readOnly, pull_requests: "write" };
    return this.#issue("ghp", new Caller("user", login, permissions));
  }

  /** A workflow's `GITHUB_TOKEN`, which is read-only on a fork's pull request. */
  actions(options: { readOnly?: boolean } = {}): string {
    const permissions = options.readOnly ? readOnly : readWrite;
    return this.#issue("ghs", new Caller("actions", `${actions.slug}[bot]`, permissions, actions));
  }

  installation(id: number): string {
    return this.#issue("ghs", new Caller("installation", app.login, this.permissionsOf(id), app, id));
  }

  /** Change the result to grant or withdraw a permission, for tokens already issued too. */
  permissionsOf(installationId: number): Permissions {
    const permissions = this.#permissions.get(installationId) ?? { ...readWrite };
    this.#permissions.set(installationId, permissions);
    return permissions;
  }

  /** GitHub can refuse a token before its hour is up. */
  revokeInstallationTokens(): void {
    for (const [token, { kind }] of this.#callers) {
      if (kind === "installation") {
        this.#callers.delete(token);
      }
    }
  }

  /** An installation's REST requests for this hour. Change the result to use some up. */
  quotaOf(installationId: number): { limit: number; remaining: number; resetAt: number } {
    let quota = this.#quotas.get(installationId);
    if (!quota || quota.resetAt <= Date.now()) {
      quota = { limit: 5000, remaining: 5000, resetAt: Date.now() + 3_600_000 };
      this.#quotas.set(installationId, quota);
    }
    return quota;
  }

  /** Counts one request, and gives the headers that say what is left. Running out is a fault: see `primaryRateLimit`. */
  spendQuota({ installationId }: Caller): Record<string, string> {
    if (installationId === undefined) {
      return {};
    }
    const quota = this.quotaOf(installationId);
    quota.remaining = Math.max(quota.remaining - 1, 1);
    return {
      "x-ratelimit-limit": String(quota.limit),
      "x-ratelimit-remaining": String(quota.remaining),
      "x-ratelimit-reset": String(Math.ceil(quota.resetAt / 1000)),
    };
  }

  identify(authorization: string | undefined): Caller {
    if (!authorization) {
      return new Caller("anonymous", "", readOnly);
    }
    const token = authorization.replace(/^(bearer|token) /i, "");
    if (token.split(".").length === 3) {
      return identifyApp(token);
    }
    const caller = this.#callers.get(token);
    if (!caller) {
      throw new Refusal(401, "Bad credentials");
    }
    return caller;
  }

  #issue(prefix: string, caller: Caller): string {
    const token = `${prefix}_${randomBytes(24).toString("hex")}`;
    this.#callers.set(token, caller);
    return token;
  }
}

let publicKey: KeyObject | undefined;

function identifyApp(jwt: string): Caller {
  publicKey ??= createPublicKey(appKeys().publicKey);
  const [header, payload = "", signature = ""] = jwt.split(".");
  const signed = Buffer.from(`${header}.${payload}`);
  if (!verify("sha256", signed, publicKey, Buffer.from(signature, "base64url"))) {
    throw new Refusal(401, "A JSON web token could not be decoded");
  }
  const claims = JSON.parse(Buffer.from(payload, "base64url").toString()) as { iss: unknown; exp: number };
  if (Number(claims.iss) !== app.id) {
    throw new Refusal(404, "Integration not found");
  }
  if (claims.exp * 1000 < Date.now()) {
    throw new Refusal(401, "The JSON web token has expired");
  }
  return new Caller("app", app.login, {}, app);
}
