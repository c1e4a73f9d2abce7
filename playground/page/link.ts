// A job in the fragment of a link, which a browser sends to no server.
import type { Job } from "../messages.js";

/** Longer links get cut off by mail and chat programs. */
const LONGEST_FRAGMENT = 16_000;

export interface LinkedJob {
  readonly chain: string;
  readonly format: string;
  readonly data?: string;
}

export function fragmentFor({ chain, format, data }: Job): { fragment: string; hasData: boolean } {
  if (typeof data === "string") {
    const fragment = new URLSearchParams({ chain, format, data }).toString();
    if (fragment.length <= LONGEST_FRAGMENT) return { fragment, hasData: true };
  }
  return { fragment: new URLSearchParams({ chain, format }).toString(), hasData: false };
}

export function jobIn(hash: string): LinkedJob | undefined {
  const parts = new URLSearchParams(hash.slice(1));
  const chain = parts.get("chain");
  if (chain === null) return undefined;
  return { chain, format: parts.get("format") ?? "", data: parts.get("data") ?? undefined };
}
