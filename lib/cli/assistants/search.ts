// Ranks the entries of the catalog by how well they fit a wish in plain words.
import type { Kind } from "../help/catalog.js";
import { type Entry, findEntries, type IndexEntry, namesOf } from "./catalog.js";

export interface Ranking {
  /** Whether a word of the query is in the name of a result. */
  readonly confident: boolean;
  readonly results: readonly (IndexEntry & { readonly score: number })[];
}

/** The terms of an entry, by where they stand. */
interface Document {
  readonly entry: Entry;
  readonly names: readonly (readonly string[])[];
  readonly summary: ReadonlySet<string>;
  readonly details: ReadonlySet<string>;
}

const MOST_RESULTS = 10;

/** What a term counts for, by where it is found. */
const WEIGHTS = { name: 4, summary: 2, details: 1 };

/** A verb does a whole job, so it is the likelier answer when the words fit as well. */
const KIND_WEIGHTS: Readonly<Record<Kind, number>> = {
  verb: 1.5,
  function: 1,
  keyword: 0.8,
  flag: 0.8,
};

const STOP_WORDS =
  "a an and are as at be by can do each for from how i in into is it its me my of on or that the their them this to want what with";

/** Everyday words, with the ones that the help has for them. */
const SYNONYMS: Readonly<Record<string, string>> = {
  average: "mean",
  column: "field",
  combine: "join",
  dedupe: "uniq distinct",
  deduplicate: "uniq distinct",
  delete: "remove",
  drop: "remove",
  duplicate: "uniq distinct",
  excel: "xlsx",
  lowercase: "lower",
  melt: "reshape",
  order: "sort",
  pivot: "reshape",
  row: "record",
  select: "keep",
  total: "sum",
  unique: "uniq distinct",
  uppercase: "upper",
};

export function rank(query: string): Ranking {
  const documents = findEntries().map(documentOf);
  const scores = new Map<Document, number>();
  const terms = termsOfQuery(query);
  for (const term of terms) {
    const hits = documents.filter((document) => weightOf(term, document) > 0);
    // A term that few entries have says more than one that many have.
    const rarity = Math.log(1 + documents.length / hits.length);
    for (const hit of hits) {
      const score = rarity * weightOf(term, hit) * KIND_WEIGHTS[hit.entry.kind];
      scores.set(hit, (scores.get(hit) ?? 0) + score);
    }
  }
  const best = [...scores]
    .sort(([, a], [, b]) => b - a)
    .filter(([{ entry }], at, all) => all.findIndex(([other]) => isSame(other.entry, entry)) === at)
    .slice(0, MOST_RESULTS);
  return {
    confident: best.some(([{ names }]) => names.flat().some((term) => terms.has(term))),
    results: best.map(([{ entry }, score]) => ({
      kind: entry.kind,
      name: entry.name,
      score: Math.ceil(score),
      summary: entry.summary,
    })),
  };
}

function isSame(a: Entry, b: Entry): boolean {
  return a.kind === b.kind && a.name === b.name;
}

function documentOf(entry: Entry): Document {
  const details = entry.usage_text ?? entry.help;
  return {
    entry,
    names: namesOf(entry).map(termsOf),
    summary: new Set(termsOf(entry.summary)),
    details: new Set(typeof details === "string" ? termsOf(details) : []),
  };
}

function weightOf(term: string, { names, summary, details }: Document): number {
  // One word of a name of three counts for a third of the name.
  const share = Math.max(...names.map((name) => (name.includes(term) ? 1 / name.length : 0)));
  const inText = summary.has(term) ? WEIGHTS.summary : details.has(term) ? WEIGHTS.details : 0;
  return share * WEIGHTS.name + inText;
}

function termsOfQuery(query: string): Set<string> {
  const ignored = termsOf(STOP_WORDS);
  const terms = termsOf(query).filter((term) => !ignored.includes(term));
  const synonyms = Object.entries(SYNONYMS)
    .filter(([word]) => terms.includes(stemOf(word)))
    .flatMap(([, others]) => termsOf(others));
  return new Set([...terms, ...synonyms]);
}

/** Text without letters or digits, such as an operator, is one term. */
function termsOf(text: string): string[] {
  return (
    text
      .toLowerCase()
      .match(/[\p{L}\d]+/gu)
      ?.map(stemOf) ?? [text.trim()]
  );
}

/** Cuts off the common English endings, so that "sorting", "sorted" and "sorts" are one term. */
function stemOf(word: string): string {
  return word.replace(/(?<=.{3})(ing|ed|es|e|(?<!s)s)$/, "");
}
