// Node's `fetch`, and so Octokit, ignores the variables that name an outbound proxy. This makes it follow them.

/** It holds for the whole process, so it is for our own programs, and not for the library. */
export async function useProxyFromEnvironment(): Promise<void> {
  const [httpProxy, httpsProxy] = [proxyIn("http_proxy"), proxyIn("https_proxy")];
  if (httpProxy || httpsProxy) {
    // It reads `no_proxy` itself.
    const { EnvHttpProxyAgent, setGlobalDispatcher } = await import("undici");
    setGlobalDispatcher(new EnvHttpProxyAgent({ httpProxy, httpsProxy }));
  }
}

/** As with curl, lower case goes first and the scheme may be left out. */
function proxyIn(lowerCase: string): string {
  const name = process.env[lowerCase] ? lowerCase : lowerCase.toUpperCase();
  const value = process.env[name]?.trim();
  if (!value) {
    return "";
  }
  const url = URL.parse(value.includes("://") ? value : `http://${value}`);
  if (!url) {
    // The value may hold a password.
    throw new Error(`${name} must look like http://HOST:PORT`);
  }
  return url.href;
}
