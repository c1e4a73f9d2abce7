// The names of inputs that are URLs.
import { MillraceError } from "../../errors/millrace-error.js";
import { isUnderUrl, notAllowed } from "../../sandbox/gate.js";
import type { Settings } from "../../stream/settings.js";

export type NetworkSettings = Partial<
  Pick<Settings, "allowNetwork" | "networkTimeout" | "sandbox">
>;

export function isUrl(name: string): boolean {
  return /^https?:\/\//i.test(name);
}

/** A name as messages show it. A URL loses its credentials and its query, which may be secret. */
export function shownName(name: string): string {
  if (!isUrl(name)) return name;
  if (URL.canParse(name)) {
    const { origin, pathname } = new URL(name);
    return origin + pathname;
  }
  // What is wrong may be a mark in the password, so all before the last @ goes.
  const start = name.indexOf("//") + 2;
  const rest = name.slice(Math.max(start, name.lastIndexOf("@") + 1));
  const isInQuery = /[?#].*=.*@/.test(name);
  return name.slice(0, start) + (isInQuery ? "..." : rest.replace(/[?#][^]*/, ""));
}

/** As a path it would name a folder `http:`, and a message about that would show its secrets. */
export function refuseUrlAsOutput(name: string): void {
  if (!isUrl(name)) return;
  throw new MillraceError("UNSUPPORTED", "a URL can be read, but not written", {
    file: shownName(name),
    hint: "Write to a file, or pipe the output to a program such as curl.",
  });
}

/** The URL of a name, if the settings let it be read. */
export function allowedUrl(name: string, { allowNetwork, sandbox }: NetworkSettings): URL {
  const file = shownName(name);
  if (sandbox) {
    const prefixes = sandbox.worker?.urls ?? [];
    if (URL.canParse(name) && isUnderUrl(prefixes, new URL(name))) return new URL(name);
    throw notAllowed(`reading ${file}`);
  }
  if (!allowNetwork) {
    throw new MillraceError("UNSUPPORTED", "reading from the network is not allowed", {
      file,
      hint: "To allow it, give the option allowNetwork: true.",
    });
  }
  if (!URL.canParse(name)) throw new MillraceError("BAD_OPTION", "it is not a valid URL", { file });
  return new URL(name);
}
