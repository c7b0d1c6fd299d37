import { win32 } from "node:path";
import { unescape as percentDecoded } from "node:querystring";
import { setTimeout as sleep } from "node:timers/promises";
import { unzipSync } from "fflate";
import { codeOf, InputError, messageOf } from "../../base/errors.js";
import { enforceLimit, LIMITS, limitMessage } from "../../base/limits.js";
import type { UciFile } from "./catalog.js";

const ATTEMPTS = 3;
const PAUSE_MS = 500;
/** An attempt ends once the server has sent nothing for this long. A download as a whole may take any time. */
const SILENCE_MS = 45_000;
const WRONG_ARCHIVE = "That is not the UCI archive.";
const UNKNOWN_AUTHORITY = /SELF_SIGNED_CERT|UNABLE_TO_(GET_ISSUER_CERT|VERIFY_LEAF)/;

/** The file can be neither found nor fetched. Unlike a wrong file, this lets `reproduce` fall back on stand-ins. */
export class UnavailableError extends InputError {
  override name = "UnavailableError";
}

/** `FAIRHC_MIRROR` replaces the scheme and host; a path in it goes before UCI's. */
function sourceOf({ url }: UciFile): URL {
  const mirror = process.env.FAIRHC_MIRROR;
  if (!mirror) return new URL(url);
  if (/^https?:\/\/[^?#]+$/.test(mirror) && URL.canParse(mirror))
    return new URL(mirror.replace(/\/+$/, "") + new URL(url).pathname);
  // The value may hold a password, so it is not shown.
  throw new InputError(
    "FAIRHC_MIRROR must be an address that starts with http:// or https://. In a password, write / as %2F, ? as %3F " +
      "and # as %23.",
  );
}

/** Without a mirror's credentials, so that it may be shown. */
export function addressOf(file: UciFile): string {
  const { origin, pathname } = sourceOf(file);
  return origin + pathname;
}

/** Fetches and unpacks in memory, so that no partial file can be left. A file without members is not zipped. */
export async function download(file: UciFile, silenceMs = SILENCE_MS): Promise<Buffer> {
  const address = addressOf(file);
  // undici can retry too, but not after half an answer, unless the server takes requests for ranges.
  for (let attempt = 1; ; attempt++) {
    try {
      return Buffer.from(file.members.reduce(unpackMember, await fetchBytes(file, silenceMs)));
    } catch (error) {
      if (attempt < ATTEMPTS && !(error instanceof InputError)) await sleep(attempt * PAUSE_MS);
      else
        throw new UnavailableError(
          `Could not download ${file.name} from ${address}: ${causeOf(error).replace(/\.$/, "")}.`,
        );
    }
  }
}

/** undici reads http_proxy, https_proxy and no_proxy, and sends a mirror's login to no other host. */
async function fetchBytes(file: UciFile, silenceMs: number): Promise<Uint8Array> {
  const { EnvHttpProxyAgent, interceptors, request } = await import("undici");
  const { username, password } = sourceOf(file);
  const login = Buffer.from(percentDecoded(`${username}:${password}`)).toString("base64");
  // Many proxies refuse a tunnel to any port but HTTPS's, so plain requests go as they are.
  const agent = new EnvHttpProxyAgent({ proxyTunnel: false, maxResponseSize: LIMITS.downloadBytes.most });
  try {
    const { statusCode, headers, body } = await request(addressOf(file), {
      dispatcher: agent.compose(interceptors.redirect({ maxRedirections: 10 })),
      headers: username || password ? { authorization: `Basic ${login}` } : {},
      ...{ headersTimeout: silenceMs, bodyTimeout: silenceMs },
    });
    // Leaving the body unread ends it with an error, which says nothing new.
    body.on("error", () => {});
    if (statusCode !== 200) throw new Error(`the server answered ${statusCode}`);
    enforceLimit("downloadBytes", Number(headers["content-length"] ?? 0), "the answer", WRONG_ARCHIVE);
    return await body.bytes();
  } finally {
    await agent.destroy();
  }
}

function causeOf(error: unknown): string {
  const code = String(codeOf(error));
  if (code === "UND_ERR_RES_EXCEEDED_MAX_SIZE") return limitMessage("downloadBytes", "the answer", WRONG_ARCHIVE);
  if (/INVALID_(URL|ARG)/.test(code))
    return `${messageOf(error)}. Check http_proxy and https_proxy, which must start with http:// or socks5://`;
  const advice = UNKNOWN_AUTHORITY.test(code)
    ? ". To trust a private authority, set NODE_EXTRA_CA_CERTS to its PEM file"
    : "";
  return (messageOf(error) || code) + advice;
}

/** The first member with this base name, in whichever of the archive's folders. */
function unpackMember(archive: Uint8Array, member: string): Uint8Array {
  let found: string | undefined;
  const unpacked = unzipSync(archive, {
    filter: ({ name, originalSize }) => {
      if (found !== undefined || win32.basename(name) !== member) return false;
      enforceLimit("downloadBytes", originalSize, `The packed ${member}`, WRONG_ARCHIVE);
      found = name;
      return true;
    },
  });
  if (found === undefined) throw new InputError(`the archive has no ${member}`);
  return unpacked[found];
}
