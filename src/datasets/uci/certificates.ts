// Finds the certificate authorities that the environment names, as curl does. Node reads none of curl's variables.
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { delimiter, join } from "node:path";
import { rootCertificates } from "node:tls";
import { codeOf, InputError } from "../../base/errors.js";

/** OpenSSL looks in a folder only for files that are named after the hash of a certificate's subject. */
const HASHED_NAME = /^[0-9a-f]{8}\.\d+$/;

/**
 * The certificates to trust, or undefined if Node's own are all. A list given to Node replaces its own, so those are
 * included again: a file with only a company's authority must not cut off the servers that are reached directly.
 */
export function trustedCertificates(): string[] | undefined {
  const { CURL_CA_BUNDLE, SSL_CERT_FILE, SSL_CERT_DIR, NODE_EXTRA_CA_CERTS } = process.env;
  const named = CURL_CA_BUNDLE
    ? read("CURL_CA_BUNDLE", [CURL_CA_BUNDLE])
    : [...read("SSL_CERT_FILE", SSL_CERT_FILE ? [SSL_CERT_FILE] : []), ...read("SSL_CERT_DIR", filesIn(SSL_CERT_DIR))];
  if (named.length === 0) return undefined;
  const extra = NODE_EXTRA_CA_CERTS && existsSync(NODE_EXTRA_CA_CERTS) ? [NODE_EXTRA_CA_CERTS] : [];
  return [...rootCertificates, ...read("NODE_EXTRA_CA_CERTS", extra), ...named];
}

/** As in OpenSSL, a folder that does not exist and a link that leads nowhere are skipped. */
function filesIn(folders = ""): string[] {
  return folders
    .split(delimiter)
    .filter((folder) => statSync(folder, { throwIfNoEntry: false })?.isDirectory())
    .flatMap((folder) => readdirSync(folder).flatMap((name) => (HASHED_NAME.test(name) ? join(folder, name) : [])))
    .filter((path) => existsSync(path));
}

function read(variable: string, paths: string[]): string[] {
  return paths.map((path) => {
    try {
      return readFileSync(path, "utf8");
    } catch (error) {
      throw new InputError(
        `${variable} names ${path}, which cannot be read (${codeOf(error)}). Name a PEM file of certificates, or unset it.`,
      );
    }
  });
}
