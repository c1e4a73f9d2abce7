// The legacy encodings that are tried, each with a test of the words that its languages can have.
import { loadIconv } from "../../../io/decoder.js";

export interface CodePage {
  readonly encoding: string;
  /** What the package chardet calls it. */
  readonly detectedAs: readonly string[];
  readonly isWord: (word: string) => boolean;
  /** For the Latin script: the letters outside ASCII of each language, as a test of a text. */
  readonly alphabets?: readonly RegExp[];
  /** A pattern that any real text in this encoding matches. */
  readonly needs?: RegExp;
}

const WESTERN = [
  "àâäæçéèêëîïôöœùûüÿ", // French
  "äöüßé", // German
  "áéíóúñüºª", // Spanish
  "áàâãçéêíóôõúºª", // Portuguese
  "àèéìíòóùúïüç", // Italian and Catalan
  "åäöæøéšž", // Nordic
];
const CENTRAL = [
  "ąćęłńóśźż", // Polish
  "áčďéěíňóřšťúůýžäĺľôŕ", // Czech and Slovak
  "áéíóöőúüű", // Hungarian
  "ăâîşţ", // Romanian
  "čćđšž", // Croatian and Slovene
  "äöüß", // German
];
/** The small form of İ is an i and a combining dot. */
const TURKISH = ["\u0307çğıöşüâîû"];
const BALTIC = ["āčēģīķļņšūž", "ąčęėįšųūž", "äöõüšž"];

/** A wrong encoding makes runs of accented letters, and accented capitals inside a word. */
const ODD_LATIN = /[^A-Za-z]{4}|^[^A-Za-z]{2,}$|\p{Ll}(?![A-Z])\p{Lu}|\p{L}(?![A-Z])\p{Lu}\p{Ll}/u;

function latin(encoding: string, languages: readonly string[]): CodePage {
  const alphabets = languages.map((letters) => new RegExp(`^[${letters}a-z]*$`));
  const isWord = (word: string): boolean =>
    !ODD_LATIN.test(word) && alphabets.some((alphabet) => alphabet.test(word.toLowerCase()));
  return { encoding, detectedAs: [], isWord, alphabets };
}

/** An accented letter and the plain one after it can pass for one character of two bytes. */
const LONE_CHARACTER = /[A-Za-z][^A-Za-z](?![^A-Za-z])|^[^A-Za-z][a-z]/;

/** Chinese, Japanese and Korean encodings have their everyday characters in a range of bytes. */
function doubleByte(encoding: string, detectedAs: string, everyday: RegExp): CodePage {
  const form = new RegExp(`^(?:[A-Za-z]|${everyday.source})*$`);
  const isWord = (word: string): boolean =>
    !LONE_CHARACTER.test(word) && form.test(loadIconv().encode(word, encoding).toString("latin1"));
  return { encoding, detectedAs: [detectedAs], isWord };
}

function isCyrillic(word: string): boolean {
  if (!/^(?:[А-ЯЁІЇЄҐ]?[а-яёіїєґ]*|[А-ЯЁІЇЄҐ]+)$/.test(word)) return false;
  return word.length < 4 || (/[аеёиоуыэюяіїєъ]/i.test(word) && !/^[ьъы]/i.test(word));
}

/** A Greek word in small letters has one accent, unless it is very short. */
function isGreek(word: string): boolean {
  if (!/^(?:[Ά-Ϋ]?[ά-ία-ώ]*|[Ά-Ϋ]+)$/.test(word) || /ς.|σ$/.test(word)) return false;
  const accents = word.match(/[άέήίόύώ]/gi)?.length ?? 0;
  return accents === 1 || (accents === 0 && (word.length < 4 || word === word.toUpperCase()));
}

/** Five letters have a form that only ends a word. */
function isHebrew(word: string): boolean {
  return /^[א-ת]+$/.test(word) && !/[ךםןףץ]./.test(word);
}

/** Two letters only end a word. */
function isArabic(word: string): boolean {
  return /^[ء-ي،]+$/.test(word) && !/[ةى]./.test(word);
}

/** Of the Latin ones that read a text equally well, the earlier is the more common. */
export const CODE_PAGES: readonly CodePage[] = [
  latin("windows-1252", WESTERN),
  latin("windows-1250", CENTRAL),
  latin("windows-1254", TURKISH),
  latin("windows-1257", BALTIC),
  latin("iso-8859-2", CENTRAL),
  latin("macintosh", WESTERN),
  latin("cp850", WESTERN),
  { encoding: "windows-1251", detectedAs: ["windows-1251"], isWord: isCyrillic },
  { encoding: "cp866", detectedAs: [], isWord: isCyrillic, needs: /[А-Я][а-я]/ },
  { encoding: "windows-1253", detectedAs: ["windows-1253", "ISO-8859-7"], isWord: isGreek },
  { encoding: "windows-1255", detectedAs: ["windows-1255", "ISO-8859-8"], isWord: isHebrew },
  { encoding: "windows-1256", detectedAs: ["windows-1256"], isWord: isArabic },
  doubleByte("gbk", "GB18030", /[\xa1\xa3\xb0-\xd7][\xa1-\xfe]/),
  doubleByte("big5", "Big5", /[\xa1\xa4-\xc6][@-~\xa1-\xfe]/),
  doubleByte("shift_jis", "Shift_JIS", /[\x81-\x83\x88-\x98][@-~\x80-\xfc]/),
  { ...doubleByte("euc-jp", "EUC-JP", /[\xa1\xa3-\xa5\xb0-\xcf][\xa1-\xfe]/), needs: /[ぁ-ヶ]{2}/ },
  doubleByte("cp949", "EUC-KR", /[\xa1\xa3\xb0-\xc8][\xa1-\xfe]/),
];
