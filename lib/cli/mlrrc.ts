// The files of default flags.
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import type { CommandLine, DefaultFlag } from "../command/command-line.js";
import { readLines } from "../command/words.js";
import { didYouMean } from "../errors/did-you-mean.js";
import { badOption } from "../errors/millrace-error.js";

/** A line of a file, in its section. Lines before any heading have no section. */
interface Entry extends DefaultFlag {
  readonly section: string | undefined;
}

/** The flags that .mlrrc has for this run: of each file, the general ones and then the profile's. */
export function defaultFlags({ skipRc, profile }: CommandLine["process"]): DefaultFlag[] {
  const files = skipRc ? [] : rcFiles();
  const entries = files.flatMap(entriesOf);
  if (profile !== undefined) checkProfile(profile, files, entries);
  return entries
    .filter(({ section }) => section === undefined || section === profile)
    .filter(({ words }) => words.length > 0);
}

function rcFiles(): string[] {
  const { MLRRC, HOME, USERPROFILE, XDG_CONFIG_HOME } = process.env;
  if (MLRRC) return MLRRC === "__none__" ? [] : [MLRRC];
  const home = HOME ?? USERPROFILE;
  const files = home ? [join(home, ".mlrrc")] : [];
  if (XDG_CONFIG_HOME) files.push(join(XDG_CONFIG_HOME, "miller", "mlrrc"));
  else if (home) files.push(join(home, ".config", "miller", "mlrrc"));
  // In the home folder ~/.mlrrc and ./.mlrrc are one file, whose --from must not count twice.
  return home && resolve(home) === process.cwd() ? files : [...files, ".mlrrc"];
}

function entriesOf(file: string): Entry[] {
  let section: string | undefined;
  return linesOrNone(file).map((text, index) => {
    const content = text.replace(/#.*/, "").trim();
    const heading = /^\[(.*)\]$/.exec(content);
    if (heading) section = heading[1].trim();
    return { file, line: index + 1, section, words: heading ? [] : wordsOf(content) };
  });
}

function linesOrNone(file: string): string[] {
  try {
    return existsSync(file) ? readLines(file) : [];
  } catch {
    // As in Miller, a file that cannot be read counts as none.
    return [];
  }
}

/** The dashes may be left out, and `=` may stand before the value. */
function wordsOf(content: string): string[] {
  if (content === "") return [];
  const [, name, value] = /^([^\s=]*)(?:\s*=\s*(?=\S)|\s*)(.*)$/.exec(content) ?? [];
  const flag = name.startsWith("-") ? name : `--${name}`;
  return value === "" ? [flag] : [flag, value];
}

function checkProfile(profile: string, files: string[], entries: Entry[]): void {
  if (files.length === 0) {
    throw badOption("--profile needs .mlrrc, which --norc or MLRRC=__none__ turns off");
  }
  const sections = entries.flatMap(({ section }) => section ?? []);
  if (sections.includes(profile)) return;
  throw badOption(
    `there is no section [${profile}] in ${files.join(" or ")}`,
    didYouMean(profile, sections),
  );
}
