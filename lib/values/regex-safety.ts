/** An escape, a class, a group's opening, a quantifier, or any other character. */
const TOKEN = /\\.|\[\^?(?:\\.|[^\\[\]])+\]|\((?:\?:)?|(?:[*+?]|\{\d{1,3}(?:,\d{0,3})?\})\??|./gsu;
const QUANTIFIER = /^(?:[*+?]|\{\d)/;
const FIXED_COUNT = /^\{\d+\}/;

/** Backtracking takes time of up to the text's length to the power of this. */
const MAX_REPETITIONS = 3;
/** Each alternative or optional part may double the work. */
const MAX_CHOICES = 8;

const SPACES = "\\t\\n\\f\\r ";

/**
 * The same regex for V8's engine, which is far faster than re2js, if the pattern plainly means the
 * same there and cannot take exponential time.
 */
export function toSafeNativeRegex(source: string, ignoreCase: boolean): RegExp | undefined {
  const tokens: string[] = source.match(TOKEN) ?? [];
  const translated = tokens.map(translate);
  if (!isPlainlySafe(tokens) || translated.includes(undefined)) return undefined;
  try {
    return new RegExp(translated.join(""), ignoreCase ? "giu" : "gu");
  } catch {
    // It may still be valid in RE2, which has the last word.
    return undefined;
  }
}

function isPlainlySafe(tokens: string[]): boolean {
  let repetitions = 0;
  let choices = 0;
  for (const [index, token] of tokens.entries()) {
    if (token === "|") choices++;
    if (!QUANTIFIER.test(token)) continue;
    const previous = tokens[index - 1];
    const isOptional = token.startsWith("?");
    if (previous === "(" || (previous === ")" && !isOptional)) return false;
    if (isOptional) choices++;
    else if (!FIXED_COUNT.test(token)) repetitions++;
  }
  return repetitions <= MAX_REPETITIONS && choices <= MAX_CHOICES;
}

function translate(token: string): string | undefined {
  if (token === ".") return "[^\\n]";
  if (token === "[") return undefined;
  if (token === "\\s") return `[${SPACES}]`;
  if (token === "\\S") return `[^${SPACES}]`;
  if (token === "\\b" || token === "\\B") return token;
  const escapes: string[] = token.match(/\\./gsu) ?? [];
  if (escapes.some((escape) => !/^\\(?:[dDwWstnrfv]|[ -/:-@[-`{-~])$/.test(escape))) {
    return undefined;
  }
  return token.replace(/\\./gs, translateEscape);
}

function translateEscape(escape: string): string {
  if (escape === "\\s") return SPACES;
  // JavaScript's Unicode mode refuses escaped punctuation that needs no escape.
  return /[a-z]/i.test(escape) ? escape : `\\x${escape.charCodeAt(1).toString(16)}`;
}
