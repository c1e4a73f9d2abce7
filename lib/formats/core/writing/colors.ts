import * as type from "../../../options/option-types.js";
import type { JsonStyle } from "../../../text/json-text.js";

/** The ANSI sequences that go before each key and each value. */
export interface Colors {
  readonly key: string;
  readonly value: string;
}

export const colors = type.programValue<Colors>(
  "an object with the strings key and value",
  (given) => {
    const { key, value } = Object(given) as Partial<Record<keyof Colors, unknown>>;
    return typeof key === "string" && typeof value === "string";
  },
);

export type Painter = NonNullable<JsonStyle["painter"]>;

const RESET = "\x1b[0m";

export const unchanged = (text: string): string => text;

export function painterOf(chosen: Colors | undefined): Painter {
  if (!chosen) return { key: unchanged, value: unchanged };
  return { key: (text) => chosen.key + text + RESET, value: (text) => chosen.value + text + RESET };
}
