// The flags that choose formats and set their options.
import { findFormat, namesOf, READERS, WRITERS } from "../formats/choice.js";
import type { Format } from "../formats/format.js";
import { type OptionBag, pickOptions } from "../stream/options.js";
import type { Flags } from "./flags.js";

/** The format and format options given so far. Options that the format lacks are dropped later. */
export interface FormatBags {
  readonly input: OptionBag;
  readonly output: OptionBag;
}

export function addFormatFlags(flags: Flags, { input, output }: FormatBags): void {
  for (const reader of READERS) flags.addOptions(reader, input);
  for (const writer of WRITERS) flags.addOptions(writer, output);
  addChoices(
    flags,
    READERS.map(({ format }) => format),
    "i",
    input,
  );
  addChoices(
    flags,
    WRITERS.map(({ format }) => format),
    "o",
    output,
  );
  for (const { format: from } of READERS) {
    for (const { format: to } of WRITERS) {
      if (!from.letter || !to.letter) continue;
      flags.add(`--${from.letter}2${to.letter}`, {
        takesWord: false,
        apply() {
          input.format = from.name;
          output.format = to.name;
        },
      });
    }
  }
}

function addChoices(flags: Flags, formats: Format[], side: "i" | "o", bag: OptionBag): void {
  flags.add([`-${side}`, "--io"], { takesWord: true, apply: (name) => void (bag.format = name) });
  for (const format of formats) {
    const names = namesOf(format).flatMap((name) => [`--${name}`, `--${side}${name}`]);
    flags.add(names, { takesWord: false, apply: () => void (bag.format = format.name) });
  }
}

/** The options for `chooseReader`. */
export function inputOptions({ input }: FormatBags): OptionBag {
  const { format, options } = findFormat(READERS, input.format ?? "dkvp");
  return { ...pickOptions(options, input), format: format.name };
}

/** The options for `chooseWriter`, with the defaults in which Miller differs from the library. */
export function outputOptions({ input, output }: FormatBags): OptionBag {
  const { format, options } = findFormat(WRITERS, output.format ?? "dkvp");
  const inputNests = findFormat(READERS, input.format ?? "dkvp").format.nests ?? false;
  const defaults = { unflatten: !inputNests, emptyList: "ifInputWasList" };
  return { ...pickOptions(options, { ...defaults, ...output }), format: format.name };
}
