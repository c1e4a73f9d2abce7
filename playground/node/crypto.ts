import { md5, sha1 } from "@noble/hashes/legacy.js";
import { sha256, sha512 } from "@noble/hashes/sha2.js";

const HASHES = { md5, sha1, sha256, sha512 };

export function hash(algorithm: keyof typeof HASHES, data: string | Uint8Array): string {
  const bytes = typeof data === "string" ? new TextEncoder().encode(data) : new Uint8Array(data);
  return Buffer.from(HASHES[algorithm](bytes)).toString("hex");
}

export function randomUUID(): string {
  return crypto.randomUUID();
}
