import { InputError } from "../../base/errors.js";

export interface Route {
  fetch(address: string, options: { signal: AbortSignal }): Promise<Response>;
  close(): Promise<void>;
}

/** As curl reads them: the lower-case name first, and a bare host:port as HTTP. */
function proxyIn(name: string): string | undefined {
  const written = (process.env[name.toLowerCase()] || process.env[name])?.trim();
  if (!written) return undefined;
  const address = written.includes("://") ? written : `http://${written}`;
  if (/^https?:/.test(address) && URL.canParse(address)) return address;
  // The value may hold a password, so it is not shown.
  throw new InputError(`${name} must be an HTTP proxy's address, such as http://proxy:3128. Mend it, or unset it.`);
}

/** Node's own fetch ignores HTTPS_PROXY, HTTP_PROXY and NO_PROXY. */
export async function openRoute(): Promise<Route> {
  const [httpProxy, httpsProxy] = ["HTTP_PROXY", "HTTPS_PROXY"].map(proxyIn);
  if (!httpProxy && !httpsProxy) return { fetch, close: async () => {} };
  const undici = await import("undici");
  // Many proxies refuse a tunnel to any port but HTTPS's, so plain requests go as they are.
  const dispatcher = new undici.EnvHttpProxyAgent({
    httpProxy: httpProxy ?? "",
    httpsProxy: httpsProxy ?? "",
    proxyTunnel: false,
  });
  return {
    fetch: (address, options) => undici.fetch(address, { ...options, dispatcher }) as unknown as Promise<Response>,
    close: () => dispatcher.destroy(),
  };
}
