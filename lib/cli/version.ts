import { require } from "../packages.js";

export function version(): string {
  // The package names itself, which works from the bundle as from any module.
  return (require("millrace/package.json") as { version: string }).version;
}
