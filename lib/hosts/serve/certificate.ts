import { X509Certificate } from "node:crypto";
import fs from "node:fs";
import type { ServerOptions } from "node:https";
import path from "node:path";
import { unreadableCertificate } from "../../diagnostics/catalogue/serve";
import { DiagnosticError } from "../../diagnostics/diagnostic";

const DAY = 24 * 60 * 60 * 1000;

/** A key and a certificate for loopback. They are kept, so that a browser's exception for them lasts. */
async function selfSigned(context: string): Promise<string> {
  const file = path.join(context, "node_modules/.cache/vinyl-pack/server.pem");
  try {
    const kept = fs.readFileSync(file, "utf8");
    if (Date.parse(new X509Certificate(kept).validTo) > Date.now() + DAY) return kept;
  } catch {
    // There is none, or it is damaged: make another.
  }
  const altNames = [
    { type: 2, value: "localhost" } as const,
    { type: 7, ip: "127.0.0.1" } as const,
    { type: 7, ip: "::1" } as const,
  ];
  const made = await (require("selfsigned") as typeof import("selfsigned")).generate(
    [{ name: "commonName", value: "localhost" }],
    {
      keyType: "ec",
      algorithm: "sha256",
      notAfterDate: new Date(Date.now() + 30 * DAY),
      extensions: [
        { name: "basicConstraints", cA: false },
        { name: "extKeyUsage", serverAuth: true },
        { name: "subjectAltName", altNames },
      ],
    },
  );
  const pem = `${made.cert}\n${made.private}\n`;
  try {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, pem, { mode: 0o600 });
  } catch {
    // In a read-only project it lasts for this run.
  }
  return pem;
}

/** Node's TLS options, with paths read, and with a generated certificate when none is given. */
export async function tlsOptionsOf(given: ServerOptions, context: string): Promise<ServerOptions> {
  const options: Record<string, unknown> = { ...given };
  for (const name of ["key", "cert", "ca", "crl", "pfx"]) {
    const read = (value: unknown): unknown => {
      if (typeof value !== "string" || value.includes("-----BEGIN")) return value;
      try {
        return fs.readFileSync(path.resolve(context, value));
      } catch (cause) {
        throw new DiagnosticError([unreadableCertificate(name, cause)]);
      }
    };
    const value = options[name];
    options[name] = Array.isArray(value) ? value.map(read) : read(value);
  }
  if (options.pfx || (options.key && options.cert)) return options;
  if (options.key || options.cert)
    throw new DiagnosticError([unreadableCertificate(options.key ? "cert" : "key", "it is not given")]);
  const pem = await selfSigned(context);
  return { ...options, key: pem, cert: pem };
}
