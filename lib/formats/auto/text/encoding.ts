// Telling the encoding of text that has no byte-order mark.
import { isUtf8 } from "node:buffer";
import type * as Chardet from "chardet";
import { excerpt } from "../../../errors/millrace-error.js";
import { loadIconv } from "../../../io/decoder.js";
import { require } from "../../../packages.js";
import { textWithRawBytes, unfinishedLength } from "../../../text/utf8.js";
import { CODE_PAGES, type CodePage } from "./code-pages.js";
import type { Findings } from "../findings.js";

/**
 * Symbols that real tables have. They are no evidence of a wrong encoding, so they are left out of
 * the words.
 */
const SIGNS = /[\u00a0€£¥°±×–—‘’“”„«»…•©®™§·№´¿¡]|[²³½¼¾](?![a-z])|µ(?![a-z]{4})/g;

const MOST_WORDS = 300;
/**
 * An encoding fits if it turns this share of the words into plausible ones. It is a rival of the
 * best if it comes within the margin.
 */
const LEAST_SHARE = 0.6;
const RIVAL_MARGIN = 0.1;
/**
 * The lead in confidence, out of 100, by which chardet decides between rivals. It gives 10 where it
 * has too little to go by.
 */
const CLEAR_LEAD = 15;

interface Reading extends CodePage {
  readonly words: readonly string[];
  readonly share: number;
}

/** Chooses the option `encoding`, unless the bytes are UTF-8 or have a byte-order mark. */
export function findEncoding(sample: Buffer, findings: Findings): void {
  if (
    findings.has("encoding") ||
    /^(?:\xef\xbb\xbf|(?:\0\0)?\xfe\xff|\xff\xfe)/.test(sample.toString("latin1", 0, 4))
  ) {
    return;
  }
  const wide = wideEncodingOf(sample);
  if (wide) {
    findings.choose({ encoding: wide }, `the encoding is ${wide}`);
    return;
  }
  const isCutInCharacter = !findings.isWhole && unfinishedLength(sample) > 0;
  if (isUtf8(isCutInCharacter ? sample.subarray(0, -unfinishedLength(sample)) : sample)) return;
  if (isDamagedUtf8(sample)) return;

  const lines = sample.toString("latin1").match(/^.*?[\x80-\xff].*$/gm) ?? [];
  const nonAsciiLines = Buffer.from(lines.slice(0, MOST_WORDS).join("\n"), "latin1");
  const rivals = bestReadings(nonAsciiLines);
  if (rivals.length === 1) {
    findings.choose({ encoding: rivals[0].encoding }, `the encoding is ${rivals[0].encoding}`);
    return;
  }
  const shown = rivals.map(
    ({ encoding, words }) => `${encoding}, as in ${excerpt(words.slice(0, 3).join(" "))}`,
  );
  const reason =
    rivals.length > 0
      ? `the encoding may be ${shown.join(", or ")}`
      : "the text is not UTF-8, and no other encoding plainly fits it";
  const example = rivals.at(0)?.encoding ?? "windows-1252";
  const hint = `Say which it is, as in --encoding ${example} (encoding).`;
  findings.noteAmbiguity("BAD_ENCODING", reason, { hint });
}

/** In UTF-16, every second byte of digits, separators and Latin letters is zero. */
function wideEncodingOf(sample: Buffer): string | undefined {
  const head = sample.subarray(0, 1024);
  const zeros = [0, 1].map(
    (side) => head.filter((byte, at) => byte === 0 && at % 2 === side).length,
  );
  const isLopsided = Math.max(...zeros) > head.length / 8 && Math.min(...zeros) < head.length / 32;
  if (!isLopsided) return undefined;
  return zeros[0] > zeros[1] ? "utf-16be" : "utf-16le";
}

/**
 * Whether the sample is mostly valid UTF-8. Any other encoding would garble that part, so it stays
 * UTF-8, and the reader warns of the bad bytes.
 */
function isDamagedUtf8(sample: Buffer): boolean {
  const text = textWithRawBytes(sample);
  const runs = text.match(/[\x80-\u{10ffff}]+/gu) ?? [];
  const sound = runs.filter((run) => run.isWellFormed());
  return sound.length >= runs.length / 2;
}

/**
 * chardet needs running text, and a table may have only a name or two outside ASCII. So encodings
 * are first judged by the words that they make, and chardet decides between those that remain.
 */
function bestReadings(bytes: Buffer): Reading[] {
  const readings = CODE_PAGES.map((page) => read(bytes, page));
  const best = Math.max(...readings.map(({ share }) => share));
  const fitting = readings.filter(
    ({ share }) => share >= Math.max(LEAST_SHARE, best - RIVAL_MARGIN),
  );
  const latin = fitting.filter(({ alphabets }) => alphabets).sort((a, b) => b.share - a.share);
  if (latin.length > 0 && isPlainlyLatin(latin[0])) return latinRivals(latin);

  const rivals = [...latin.slice(0, 1), ...fitting.filter(({ alphabets }) => !alphabets)];
  if (rivals.length < 2) return rivals;
  const matches = (require("chardet") as typeof Chardet).analyse(bytes);
  const confidenceIn = ({ detectedAs }: Reading): number =>
    matches.find(({ name }) => detectedAs.includes(name))?.confidence ?? 0;
  const [first, second] = rivals.toSorted((a, b) => confidenceIn(b) - confidenceIn(a));
  return confidenceIn(first) >= confidenceIn(second) + CLEAR_LEAD ? [first] : rivals;
}

/** Accented letters among plain ones are Latin, whatever else they could be, and so are mere signs. */
function isPlainlyLatin({ words }: Reading): boolean {
  return words.some((word) => /[a-z]{2}/i.test(word)) || words.every((word) => word.length === 1);
}

/**
 * If the best reading mixes the letters of several languages, one that keeps to a single language
 * is its rival.
 */
function latinRivals([first, ...others]: readonly Reading[]): Reading[] {
  const isOneLanguage = ({ words, alphabets = [] }: Reading): boolean =>
    alphabets.some((alphabet) => alphabet.test(words.join("").toLowerCase()));
  if (isOneLanguage(first)) return [first];
  const letters = new Set(first.words.join(""));
  const differs = ({ words }: Reading): boolean =>
    [...new Set(words.join(""))].filter((letter) => !letters.has(letter)).length > 1;
  return [first, ...others.filter((other) => isOneLanguage(other) && differs(other)).slice(0, 1)];
}

function read(bytes: Buffer, page: CodePage): Reading {
  const text = loadIconv().decode(bytes, page.encoding).replace(SIGNS, " ");
  const all = text.match(/[A-Za-z\x80-\uffff]+/g) ?? [];
  const words = [...new Set(all.filter((word) => /[^A-Za-z]/.test(word)))].slice(0, MOST_WORDS);
  const share = words.length === 0 ? 1 : words.filter(page.isWord).length / words.length;
  return { ...page, words, share: page.needs?.test(text) === false ? 0 : share };
}
