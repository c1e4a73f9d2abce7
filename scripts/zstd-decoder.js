// Takes the WebAssembly build of zstd's reference decoder out of the package zstddec. The package's
// own wrapper loads it with fetch, shares one heap among all inputs and never returns from damaged
// data, so lib/io/codecs/zstd.ts calls the module itself.
import { readFileSync } from "node:fs";

const entry = new URL(import.meta.resolve("zstddec/stream"));

/** The module, in base64. */
export function zstdDecoder() {
  // Every WebAssembly module starts with these bytes.
  const found = /AGFzbQEAAAA[\w+/=]+/.exec(readFileSync(entry, "utf8"));
  if (!found) throw new Error(`${entry} no longer holds its WebAssembly module in base64`);
  return found[0];
}

/** The licences, which must go wherever the module goes. */
export function zstdLicense() {
  return readFileSync(new URL("../LICENSE", entry));
}
