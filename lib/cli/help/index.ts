// Answers the requests for help.
import { colorFlags } from "../../command/colors.js";
import { VERBS } from "../../command/verb-chain.js";
import { MillraceError } from "../../errors/millrace-error.js";
import { checkOptions, type Configurable, type OptionBag } from "../../options/options.js";
import { readInvocation } from "../invocation.js";
import { writeOut } from "../standard-output.js";
import { namesOfKind } from "./catalog.js";
import { colorCodes, colorNames, overview } from "./guides.js";
import { type Block, render } from "./layout.js";
import { toolPage, verbPage } from "./pages.js";
import { helpOn, topics } from "./topics.js";

/** Shows the help for the words after `help`. */
export async function showHelp(words: readonly string[]): Promise<void> {
  const isGeneral = words.length === 0 || asksForHelp(words[0]);
  await show(isGeneral ? overview(namesOfKind("verb")) : helpOn(words), []);
}

/**
 * Answers a flag that no job knows, if it asks for information. `owner` is the verb or tool among
 * whose flags it stood, and `before` are the words before it.
 */
export async function answerFlag(
  flag: string,
  owner: Configurable | undefined,
  before: readonly string[],
): Promise<boolean> {
  const page = owner ? pageOfOwner(flag, owner) : pageOfMainFlag(flag);
  if (page) await show(page, owner ? before.slice(0, before.indexOf(owner.name)) : before);
  return page !== undefined;
}

function asksForHelp(flag: string): boolean {
  return flag === "--help" || flag === "-h";
}

function pageOfOwner(flag: string, owner: Configurable): Block[] | undefined {
  if (!asksForHelp(flag)) return undefined;
  const verb = VERBS.find(({ name }) => name === owner.name);
  return verb ? verbPage(verb) : toolPage({ summary: "", ...owner });
}

function pageOfMainFlag(flag: string): Block[] | undefined {
  if (asksForHelp(flag) || flag === "--usage") return overview(namesOfKind("verb"));
  if (flag === "--list-color-names") return colorNames();
  if (flag === "--list-color-codes") return colorCodes();
  return topics()
    .find(({ shorthand }) => shorthand === flag)
    ?.page("");
}

async function show(page: readonly Block[], mainFlags: readonly string[]): Promise<void> {
  await writeOut([render(page, colorsFor(mainFlags))]);
}

/** A fault in .mlrrc must not stand in the way of the help that explains it. */
function colorsFor(mainFlags: readonly string[]): OptionBag {
  try {
    const { colors } = readInvocation(mainFlags).line;
    checkOptions(colorFlags, colors);
    return colors;
  } catch (error) {
    if (error instanceof MillraceError) return {};
    throw error;
  }
}
