// Everything that help can be asked about by name.
import { VERBS } from "../../command/verb-chain.js";
import { FUNCTIONS } from "../../dsl/functions/index.js";
import { KEYWORDS } from "../../dsl/keywords.js";
import { didYouMean } from "../../errors/did-you-mean.js";
import { badOption, type MillraceError } from "../../errors/millrace-error.js";
import type { Block } from "./layout.js";
import { mainFlags } from "./main-flag-list.js";
import { flagPage, functionPage, keywordPage, verbPage } from "./pages.js";

export const KINDS = ["verb", "function", "keyword", "flag"] as const;

export type Kind = (typeof KINDS)[number];

export interface Article {
  /** The usual name comes first. */
  readonly names: readonly string[];
  page(): Block[];
}

export function sortedByName<T extends { readonly name: string }>(all: readonly T[]): T[] {
  return all.toSorted((a, b) => (a.name < b.name ? -1 : Number(a.name > b.name)));
}

export function articlesOf(kind: Kind): Article[] {
  switch (kind) {
    case "verb":
      return sortedByName(VERBS).map((verb) => ({
        names: [verb.name],
        page: () => verbPage(verb),
      }));
    case "function":
      return sortedByName(FUNCTIONS).map((definition) => ({
        names: [definition.name, ...(definition.aliases ?? [])],
        page: () => functionPage(definition),
      }));
    case "keyword":
      return KEYWORDS.map((keyword) => ({
        names: [keyword.name],
        page: () => keywordPage(keyword),
      }));
    case "flag":
      return mainFlags().map((entry) => ({ names: entry.flags, page: () => flagPage(entry) }));
  }
}

/** The usual names of all of a kind. */
export function namesOfKind(kind: Kind): string[] {
  return [...new Set(articlesOf(kind).map(({ names }) => names[0]))];
}

/** The pages for a name. `others` are further names to suggest for a mistyped one. */
export function lookUp(name: string, kinds: readonly Kind[], others: string[] = []): Block[] {
  const articles = kinds.flatMap(articlesOf);
  const found = articles.filter(({ names }) => names.includes(name));
  if (found.length > 0) return found.flatMap((article) => article.page());
  throw noHelpOn(name, kinds, [...articles.flatMap(({ names }) => names), ...others]);
}

export function noHelpOn(name: string, kinds: readonly Kind[], known: string[]): MillraceError {
  return badOption(
    `there is no ${kinds.length === 1 ? kinds[0] : "help on"} "${name}"`,
    didYouMean(name, known) ?? `"millrace help find TEXT" looks for a part of a name.`,
  );
}

export function search(text: string): Block[] {
  const wanted = text.toLowerCase();
  const found = KINDS.flatMap(articlesOf).filter(({ names }) =>
    names.some((name) => name.toLowerCase().includes(wanted)),
  );
  if (found.length === 0) {
    throw badOption(`no verb, function, keyword or flag has "${text}" in its name`);
  }
  return found.flatMap((article) => article.page());
}
