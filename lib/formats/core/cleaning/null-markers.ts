// The texts that people and programs write for a missing value.

/** These mean nothing else, even among other text. */
const CERTAIN = /^(?:\\N|NULL|\(null\)|#?N\/A|n\/a|<NA>)$/;

/** These are missing values among numbers or dates, while elsewhere `NA` may be Namibia. */
const LIKELY =
  /^(?:n[./]?[ad]\.?|n\.\s?a\.|k\.\s?a\.|nan|nat|null|nil|none|missing|unknown|undefined|\(blank\)|[-–—]{1,3}|\.{1,3}|\?|…)$/i;

/** What a spreadsheet shows for a formula that failed. */
const FORMULA_ERROR = /^#(?:[A-Z/0]{2,10}[!?]|NV)$/;

export function isNullMarker(text: string): boolean {
  return CERTAIN.test(text) || LIKELY.test(text) || FORMULA_ERROR.test(text);
}

export function isCertainNullMarker(text: string): boolean {
  return CERTAIN.test(text);
}
