// Telling the encoding of text that has no byte-order mark.
import { isUtf8 } from "node:buffer";
import type * as Chardet from "chardet";
import type * as Iconv from "iconv-lite";
import { excerpt } from "../../errors/millrace-error.js";
import { require } from "../../packages.js";
import { textWithRawBytes, unfinishedLength } from "../../text/utf8.js";
import type { Findings } from "./findings.js";

/**
 * The detector needs running text, and a table may have only a name or two outside ASCII. So each
 * encoding is first asked whether it makes words that its languages could have.
 */
interface Candidate {
  readonly encoding: string;
  /** What the detector may call it. */
  readonly detected: readonly string[];
  readonly isWord: (word: string) => boolean;
}

const WESTERN = [
  "àâäæçéèêëîïôöœùûüÿ",
  "äöüßé",
  "áéíóúñüºª",
  "áàâãçéêíóôõúºª",
  "àèéìíòóùúïüç",
  "åäöæøéšž",
];
const CENTRAL = ["ąćęłńóśźż", "áčďéěíňóřšťúůýžäĺľôŕ", "áéíóöőúüű", "ăâîşţ", "čćđšž", "äöüß"];

/** Signs that stand in tables, as against those that only a wrong encoding makes. */
const SIGNS = /[\u00a0€£¥°±×–—‘’“”„«»…•©®™§·№´¿¡]|[²³½¼¾](?![a-z])|µ(?![a-z]{4})/g;

function inAlphabets(alphabets: readonly string[]): (word: string) => boolean {
  const forms = alphabets.map((letters) => new RegExp(`^[a-z${letters}]*$`));
  // Another script makes long runs of accented letters, and capitals in the middle of a word.
  const isOdd = (word: string): boolean => /[^A-Za-z]{4}|\p{Ll}(?![A-Z])\p{Lu}/u.test(word);
  return (word) => !isOdd(word) && forms.some((form) => form.test(word.toLowerCase()));
}

function matching(form: RegExp): (word: string) => boolean {
  return (word) => form.test(word);
}

function isCyrillic(word: string): boolean {
  if (!/^(?:[А-ЯЁІЇЄҐ]?[а-яёіїєґ]*|[А-ЯЁІЇЄҐ]+)$/.test(word)) return false;
  return word.length < 4 || (/[аеёиоуыэюяіїєъ]/i.test(word) && !/^[ьъы]/i.test(word));
}

/** A Greek word in small letters has one accent, unless it is very short. */
function isGreek(word: string): boolean {
  if (!/^(?:[Ά-Ϋ]?[ΐά-ώ]*|[Ά-Ϋ]+)$/.test(word) || /ς.|σ$/.test(word)) return false;
  const accents = word.match(/[άέήίόύώΐΰ]/gi)?.length ?? 0;
  return accents === 1 || (accents === 0 && (word.length < 5 || word === word.toUpperCase()));
}

/** Chinese, Japanese and Korean encodings have their everyday characters in a range of lead bytes. */
function inCommonRange(encoding: string, form: RegExp): (word: string) => boolean {
  return (word) => form.test(loadIconv().encode(word, encoding).toString("latin1"));
}

/** Where two read a text equally well, the earlier one of the same script is the more common. */
const LATIN: readonly Candidate[] = [
  {
    encoding: "windows-1252",
    detected: ["windows-1252", "ISO-8859-1"],
    isWord: inAlphabets(WESTERN),
  },
  {
    encoding: "windows-1250",
    detected: ["windows-1250", "ISO-8859-2"],
    isWord: inAlphabets(CENTRAL),
  },
  {
    encoding: "windows-1254",
    detected: ["windows-1254", "ISO-8859-9"],
    isWord: inAlphabets(["çğıöşüâîû\u0307"]),
  },
  { encoding: "iso-8859-2", detected: [], isWord: inAlphabets(CENTRAL) },
  { encoding: "macintosh", detected: [], isWord: inAlphabets(WESTERN) },
  { encoding: "cp850", detected: [], isWord: inAlphabets(WESTERN) },
];

const OTHER_SCRIPTS: readonly Candidate[] = [
  { encoding: "windows-1251", detected: ["windows-1251"], isWord: isCyrillic },
  { encoding: "windows-1253", detected: ["windows-1253", "ISO-8859-7"], isWord: isGreek },
  {
    encoding: "windows-1255",
    detected: ["windows-1255", "ISO-8859-8"],
    isWord: matching(/^[אבגדהוזחטיכלמנסעפצקרשת]*[א-ת]?$/),
  },
  {
    encoding: "windows-1256",
    detected: ["windows-1256"],
    isWord: matching(/^(?!.*[ةى].)[ء-ي،]*$/),
  },
  {
    encoding: "gbk",
    detected: ["GB18030"],
    isWord: inCommonRange("gbk", /^(?:[A-Za-z]|[\xa1\xa3\xb0-\xd7][\xa1-\xfe])*$/),
  },
  {
    encoding: "big5",
    detected: ["Big5"],
    isWord: inCommonRange("big5", /^(?:[A-Za-z]|[\xa1\xa4-\xc6][@-~\xa1-\xfe])*$/),
  },
  {
    encoding: "shift_jis",
    detected: ["Shift_JIS"],
    isWord: inCommonRange("shift_jis", /^(?:[A-Za-z]|[\x81-\x83\x88-\x98][@-~\x80-\xfc])*$/),
  },
  {
    encoding: "cp949",
    detected: ["EUC-KR"],
    isWord: inCommonRange("cp949", /^(?:[A-Za-z]|[\xa1\xa3\xb0-\xc8][\xa1-\xfe])*$/),
  },
];

/** An accented letter and the plain one after it can pass for one character of two bytes. */
const LONE_CHARACTER_IN_WORD = /[A-Za-z][^A-Za-z](?![^A-Za-z])|^[^A-Za-z][a-z]/;

const MOST_WORDS = 300;
/** An encoding fits if it makes this share of words, and is a rival if it comes this near the best. */
const LEAST_SHARE = 0.6;
const RIVAL_MARGIN = 0.1;
/** Of 100. The detector gives 10 where it has too little to go by. */
const CLEAR_LEAD = 15;

interface Reading extends Candidate {
  readonly words: readonly string[];
  readonly share: number;
}

/** Chooses the option `encoding`, unless the bytes are UTF-8 or have a byte-order mark. */
export function findEncoding(sample: Buffer, findings: Findings): void {
  if (
    findings.has("encoding") ||
    /^(?:\xef\xbb\xbf|(?:\0\0)?\xfe\xff|\xff\xfe)/.test(sample.toString("latin1", 0, 4))
  )
    return;
  const wide = wideEncodingOf(sample);
  if (wide) {
    findings.choose({ encoding: wide }, `the encoding is ${wide}`);
    return;
  }
  const isCutInCharacter = !findings.isWhole && unfinishedLength(sample) > 0;
  if (isUtf8(isCutInCharacter ? sample.subarray(0, -unfinishedLength(sample)) : sample)) return;
  if (isDamagedUtf8(sample)) return;

  const lines = sample.toString("latin1").match(/^.*?[\x80-\xff].*$/gm) ?? [];
  const telling = Buffer.from(lines.slice(0, MOST_WORDS).join("\n"), "latin1");
  const rivals = bestReadings(telling);
  if (rivals.length === 1) {
    findings.choose({ encoding: rivals[0].encoding }, `the encoding is ${rivals[0].encoding}`);
    return;
  }
  const shown = rivals.map(({ encoding, words }) => `${encoding}, as in ${excerpt(words[0])}`);
  const reason =
    rivals.length > 0
      ? `the encoding may be ${shown.join(", or ")}`
      : "the text is not UTF-8, and no other encoding plainly fits it";
  const example = rivals.at(0)?.encoding ?? "windows-1252";
  const hint = `Say which it is, as in --encoding ${example} (encoding).`;
  findings.doubt("BAD_ENCODING", reason, { hint });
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

/** Another encoding would garble the sound characters, so the reader is left to warn of the rest. */
function isDamagedUtf8(sample: Buffer): boolean {
  const text = textWithRawBytes(sample);
  const runs = text.match(/[\x80-\u{10ffff}]+/gu) ?? [];
  const sound = runs.filter((run) => run.isWellFormed());
  return sound.length >= runs.length / 2;
}

function bestReadings(bytes: Buffer): Reading[] {
  const readings = [...LATIN, ...OTHER_SCRIPTS].map((candidate) => read(bytes, candidate));
  const best = Math.max(LEAST_SHARE, ...readings.map(({ share }) => share));
  const fitting = readings.filter(
    ({ share }) => share >= Math.max(LEAST_SHARE, best - RIVAL_MARGIN),
  );
  if (fitting.length < 2) return fitting;

  const matches = (require("chardet") as typeof Chardet).analyse(bytes);
  const confidenceIn = ({ detected }: Reading): number =>
    matches.find(({ name }) => detected.includes(name))?.confidence ?? 0;
  const clearWinner = (among: Reading[]): Reading | undefined =>
    among.find((one) =>
      among.every(
        (other) => other === one || confidenceIn(one) >= confidenceIn(other) + CLEAR_LEAD,
      ),
    );
  const latin = fitting.filter(isLatin).sort((a, b) => b.share - a.share);
  // Accented letters among plain ones are Latin, whatever else they could be.
  const isAmongPlain = latin.at(0)?.words.some((word) => /[a-z]{2}/.test(word)) ?? false;
  if (latin.length > 0 && (isAmongPlain || latin[0].words.length === 0)) return [latin[0]];
  const rivals = [...latin.slice(0, 1), ...fitting.filter((reading) => !isLatin(reading))];
  const winner = clearWinner(rivals);
  return winner ? [winner] : rivals;
}

function isLatin({ encoding }: Candidate): boolean {
  return LATIN.some((candidate) => candidate.encoding === encoding);
}

function read(bytes: Buffer, candidate: Candidate): Reading {
  const text = loadIconv().decode(bytes, candidate.encoding).replace(SIGNS, " ");
  const all = text.match(/[A-Za-z\x80-\uffff]+/g) ?? [];
  const words = [...new Set(all.filter((word) => /[^A-Za-z]/.test(word)))].slice(0, MOST_WORDS);
  const isWord = (word: string): boolean =>
    candidate.isWord(word) && (isLatin(candidate) || !LONE_CHARACTER_IN_WORD.test(word));
  const share = words.length === 0 ? 1 : words.filter(isWord).length / words.length;
  return { ...candidate, words, share };
}

function loadIconv(): typeof Iconv {
  return require("iconv-lite") as typeof Iconv;
}
