// The certificate authorities to trust. Node alone trusts only its own list, which no company's
// authority is on.

import { readdirSync, readFileSync, statSync } from "node:fs";
import { delimiter, join } from "node:path";
import tls from "node:tls";
import type { Environment } from "../project/environment.js";
import { warning } from "../support/diagnostic.js";
import { code } from "../support/errors.js";

/** Where Debian, Fedora, openSUSE and Alpine keep theirs. */
const SYSTEM_PATHS = [
  "/etc/ssl/certs",
  "/etc/pki/tls/certs",
  "/etc/pki/ca-trust/extracted/pem/tls-ca-bundle.pem",
  "/etc/ssl/ca-bundle.pem",
  "/etc/ssl/cert.pem",
];

function certificatesInFile(path: string): string[] {
  try {
    const text = statSync(path).isFile() ? readFileSync(path, "latin1") : "";
    return text.match(/-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----/g) ?? [];
  } catch {
    return [];
  }
}

/** Those in a file, or in the files of a folder. */
function certificatesAt(path: string): string[] {
  try {
    return readdirSync(path).flatMap((name) => certificatesInFile(join(path, name)));
  } catch {
    return certificatesInFile(path);
  }
}

function systemCertificates(): string[] {
  if (process.platform !== "darwin" && process.platform !== "win32")
    return SYSTEM_PATHS.flatMap(certificatesAt);
  // From Node 22.15, and so in every executable.
  const { getCACertificates } = tls as { getCACertificates?: (store: "system") => string[] };
  return getCACertificates?.("system") ?? [];
}

function namedCertificates(environment: Environment, variable: string): string[] {
  const value = environment.get(variable);
  if (value === undefined) return [];
  const paths = variable === "SSL_CERT_DIR" ? value.split(delimiter).filter(Boolean) : [value];
  const found = paths.flatMap((path) => certificatesAt(environment.resolve(variable, path)));
  if (found.length === 0) {
    const message = `${code(variable)} names ${code(value)}, where no certificate can be read`;
    environment.warnOf(
      variable,
      warning("invalid-file", message, "check the path, and that it is PEM"),
    );
  }
  return found;
}

export function trustedContext(environment: Environment): tls.SecureContext {
  const named = ["SSL_CERT_FILE", "SSL_CERT_DIR", "NODE_EXTRA_CA_CERTS"].flatMap((variable) =>
    namedCertificates(environment, variable),
  );
  // The lists overlap, and parsing a certificate is the slow part.
  const distinct = new Map(
    [...tls.rootCertificates, ...systemCertificates(), ...named].map((pem) => [
      pem.replace(/\s/g, ""),
      pem,
    ]),
  );
  // As in the Go CLI, an intermediate authority may be trusted without its root.
  return tls.createSecureContext({ ca: [...distinct.values()], allowPartialTrustChain: true });
}
