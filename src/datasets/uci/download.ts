import { win32 } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { unzipSync } from "fflate";
import { codeOf, InputError, messageOf } from "../../base/errors.js";
import { enforceLimit } from "../../base/limits.js";
import type { UciFile } from "./catalog.js";
import { authorizationOf, openRoute, type Route } from "./proxy.js";

export interface Patience {
  attempts: number;
  /** An attempt ends once the server has sent nothing for this long. A download as a whole may take any time. */
  timeoutMs: number;
  /** Doubles after each attempt. */
  pauseMs: number;
}

const DEFAULT_PATIENCE: Patience = { attempts: 3, timeoutMs: 45_000, pauseMs: 500 };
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
export async function download(file: UciFile, patience: Patience = DEFAULT_PATIENCE): Promise<Buffer> {
  const address = addressOf(file);
  for (let attempt = 1; ; attempt++) {
    const route = await openRoute();
    try {
      return Buffer.from(file.members.reduce(unpackMember, await fetchCapped(route, file, patience.timeoutMs)));
    } catch (error) {
      const fault = rootCauseOf(error);
      if (attempt >= patience.attempts || fault instanceof InputError) {
        const cause = explain(fault) || messageOf(error);
        throw new UnavailableError(`Could not download ${file.name} from ${address}: ${cause.replace(/\.$/, "")}.`);
      }
      await sleep(patience.pauseMs * 2 ** (attempt - 1));
    } finally {
      await route.close();
    }
  }
}

/** fetch wraps the real fault in general ones, such as "fetch failed" and "Request was cancelled". */
function rootCauseOf(error: unknown): unknown {
  return error instanceof Error && error.cause ? rootCauseOf(error.cause) : error;
}

function explain(fault: unknown): string {
  const message = messageOf(fault);
  // undici gives a proxy's status only in its message.
  const status = /^Proxy .*\((\d{3})\)/.exec(message)?.[1];
  if (status === "407")
    return "the proxy answered 407, so it wants a valid login. Give one in its address, as in http://user:password@proxy:3128";
  if (status) return `the proxy answered ${status}`;
  return UNKNOWN_AUTHORITY.test(String(codeOf(fault)))
    ? `${message}. To trust a private certificate authority, set CURL_CA_BUNDLE to its PEM file`
    : message;
}

async function fetchCapped(route: Route, file: UciFile, timeoutMs: number): Promise<Uint8Array> {
  const authorization = authorizationOf(sourceOf(file));
  const finished = new AbortController();
  const silence = setTimeout(
    () => finished.abort(new Error(`the server sent nothing for ${timeoutMs / 1000} s`)),
    timeoutMs,
  );
  try {
    const response = await route.fetch(addressOf(file), {
      signal: finished.signal,
      headers: authorization ? { authorization } : {},
    });
    silence.refresh();
    if (!response.ok || !response.body) throw new Error(`the server answered ${response.status}`);
    enforceLimit("downloadBytes", Number(response.headers.get("content-length")), "The answer", WRONG_ARCHIVE);
    const chunks: Uint8Array[] = [];
    let received = 0;
    for await (const chunk of response.body as unknown as AsyncIterable<Uint8Array>) {
      silence.refresh();
      received += chunk.length;
      enforceLimit("downloadBytes", received, "The answer", WRONG_ARCHIVE);
      chunks.push(chunk);
    }
    return Buffer.concat(chunks);
  } finally {
    clearTimeout(silence);
    finished.abort();
  }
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
