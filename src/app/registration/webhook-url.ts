import { BlockList, isIP } from "node:net";

const loopback = new BlockList();
loopback.addSubnet("127.0.0.0", 8);
loopback.addAddress("0.0.0.0");
loopback.addAddress("::1", "ipv6");

/**
 * The webhook URL for an address that a user gave, or `undefined` if GitHub would refuse it. A bare host gets the
 * webhook's path. Private addresses pass, since an Enterprise Server can reach them.
 */
export function webhookUrlAt(address: string, webhookPath: string): string | undefined {
  const url = URL.parse(address.trim());
  if (!url || !/^https?:$/.test(url.protocol) || isLocal(url.hostname)) {
    return undefined;
  }
  return url.pathname === "/" ? new URL(webhookPath, url).href : url.href;
}

function isLocal(hostname: string): boolean {
  const address = hostname.replace(/^\[|\]$/g, "");
  if (isIP(address)) {
    return loopback.check(address, isIP(address) === 6 ? "ipv6" : "ipv4");
  }
  return /(^|\.)localhost\.?$/.test(hostname);
}
