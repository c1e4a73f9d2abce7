import { detachText } from "../values/detach.js";

/** The most entries to remember. It is enough for all time zones, of which there are about 600. */
const MAX_ENTRIES = 1024;

/** Compiles each text once. Patterns and formats can be data, so only so many are remembered. */
export function memoize<Compiled>(compile: (text: string) => Compiled): (text: string) => Compiled {
  const known = new Map<string, Compiled>();
  let lastText: string | undefined;
  let last: Compiled;
  return (text) => {
    if (text === lastText) return last;
    if (!known.has(text)) {
      if (known.size >= MAX_ENTRIES) known.clear();
      const own = detachText(text);
      known.set(own, compile(own));
    }
    lastText = text;
    return (last = known.get(text) as Compiled);
  };
}
