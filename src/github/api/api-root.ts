export const GITHUB_API = "https://api.github.com";

/** The root of the REST API of github.com, a GHE.com subdomain or an Enterprise Server, by its web address. */
export function apiRootOf({ host, origin }: URL): string {
  if (["github.com", "www.github.com", "api.github.com"].includes(host)) {
    return GITHUB_API;
  }
  return host.endsWith(".ghe.com") ? `https://api.${host.replace(/^api\./, "")}` : `${origin}/api/v3`;
}

/** The reverse of {@link apiRootOf}. */
export function siteOf(apiRoot: string): string {
  const serverPath = /\/api\/v3\/?$/;
  return serverPath.test(apiRoot) ? apiRoot.replace(serverPath, "") : apiRoot.replace("//api.", "//");
}
