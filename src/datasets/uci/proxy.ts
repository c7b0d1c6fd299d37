// Chooses a request's proxy from the environment, as curl does. Node's own fetch uses none, and undici's reading of
// NO_PROXY knows no ranges of addresses.
import { BlockList, isIP } from "node:net";
import { unescape as percentDecoded } from "node:querystring";
import type { Dispatcher } from "undici";
import { InputError } from "../../base/errors.js";
import { trustedCertificates } from "./certificates.js";

/** curl's port for an HTTP or SOCKS proxy whose address has none. An HTTPS proxy keeps 443. */
const DEFAULT_PROXY_PORT = "1080";

export interface Route {
  fetch(address: string, options: { signal: AbortSignal; headers: Record<string, string> }): Promise<Response>;
  close(): Promise<void>;
}

/** Each request, a redirected one too, goes through its own host's proxy or through none. */
export async function openRoute(): Promise<Route> {
  const undici = await import("undici");
  const factory = (origin: string | URL): Dispatcher => {
    const target = new URL(origin);
    const proxy = proxyFor(target);
    const tls = [target, proxy].some((each) => each?.protocol === "https:") ? { ca: trustedCertificates() } : {};
    if (!proxy) return new undici.Pool(origin, { connect: tls });
    if (proxy.protocol.startsWith("socks")) {
      // undici reads `requestTls` here too, although its types leave it out.
      const options = { ...loginOf(proxy), requestTls: tls };
      return new undici.Socks5ProxyAgent(`socks5://${proxy.host}`, options);
    }
    // Many proxies refuse a tunnel to any port but HTTPS's, so plain requests go as they are.
    return new undici.ProxyAgent({
      uri: proxy.origin,
      token: authorizationOf(proxy),
      proxyTunnel: false,
      requestTls: tls,
      proxyTls: tls,
    });
  };
  const dispatcher = new undici.Agent({ factory });
  return {
    fetch: (address, options) => undici.fetch(address, { ...options, dispatcher }) as unknown as Promise<Response>,
    close: () => dispatcher.destroy(),
  };
}

/** The header for the credentials in an address, if it has any. */
export function authorizationOf(address: URL): string | undefined {
  const { username, password } = loginOf(address);
  return username || password ? `Basic ${Buffer.from(`${username}:${password}`).toString("base64")}` : undefined;
}

/** A % that starts no escape stands for itself. */
function loginOf({ username, password }: URL): { username: string; password: string } {
  return { username: percentDecoded(username), password: percentDecoded(password) };
}

/** The first of these variables that is not empty, each in lower case before upper. */
function firstSet(...names: string[]): { name: string; value: string } | undefined {
  return names
    .flatMap((name) => [name, name.toUpperCase()])
    .map((name) => ({ name, value: process.env[name]?.trim() ?? "" }))
    .find(({ value }) => value !== "");
}

export function proxyFor(target: URL): URL | undefined {
  const proxy = firstSet(`${target.protocol.slice(0, -1)}_proxy`, "all_proxy");
  const spared = firstSet("no_proxy")?.value.split(/[\s,]+/) ?? [];
  if (!proxy || spared.some((entry) => covers(entry.toLowerCase(), target))) return undefined;
  const address = proxy.value.includes("://") ? proxy.value : `http://${proxy.value}`;
  if (/^(https?|socks5h?):/i.test(address) && URL.canParse(address)) return withPort(address);
  // The value may hold a password, so it is not shown.
  throw new InputError(
    `${proxy.name} must be the address of an HTTP or SOCKS5 proxy, such as http://proxy:3128. Mend it, or unset it.`,
  );
}

/** `URL` drops a port of 80, so only the text shows whether one was given. */
function withPort(address: string): URL {
  const url = new URL(address);
  if (url.protocol !== "https:" && !/:\/\/[^/?#]*:\d+([/?#]|$)/.test(address)) url.port = DEFAULT_PROXY_PORT;
  return url;
}

/** An entry of NO_PROXY is `*`, a domain with those under it, an address or a range of them; a port may follow. */
function covers(entry: string, { hostname, port, protocol }: URL): boolean {
  if (entry === "*") return true;
  const [, name = entry, onlyPort] = /^([^:]+|\[.*\]):(\d+)$/.exec(entry) ?? [];
  if (onlyPort && onlyPort !== (port || (protocol === "https:" ? "443" : "80"))) return false;
  const [host, pattern] = [hostname, name].map((each) => each.replace(/^\*?\.|[[\]]|\.$/g, ""));
  if (!isIP(host)) return `.${host}`.endsWith(`.${pattern}`);
  const [family, mostBits] = isIP(host) === 4 ? (["ipv4", 32] as const) : (["ipv6", 128] as const);
  const [, network = pattern, bits = mostBits] = /^(.*)\/(\d+)$/.exec(pattern) ?? [];
  if (isIP(network) !== isIP(host) || Number(bits) > mostBits) return false;
  const range = new BlockList();
  range.addSubnet(network, Number(bits), family);
  return range.check(host, family);
}
