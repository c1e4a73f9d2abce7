// The flags that choose formats and set their options.
import { findFormat, namesOf, READERS, WRITERS } from "../formats/choice.js";
import type { Format } from "../formats/core/format.js";
import type { GuessedFormats } from "../formats/core/reading/reader-definition.js";
import { type Configurable, type OptionBag, pickOptions } from "../options/options.js";
import type { Flags } from "./flags.js";
import { conversions, FORMAT_ALIASES, IGNORED_FLAGS } from "./format-aliases.js";

/** The input format that makes up its records, and so has no reader. */
export const GENERATED = "gen";

/** These differ only in layout, so naming one undoes a --jvstack or a --jlistwrap before it. */
const JSON_LAYOUTS = ["json", "jsonl"];

/**
 * The format and the options that flags have set for the input, or for the output. Options are kept
 * for each format separately, since a flag may mean different things to different formats, and the
 * format may be named last.
 */
export class FormatSide {
  format: string | undefined;
  private readonly bags = new Map<string, OptionBag>();

  constructor(readonly definitions: (Configurable & { readonly format: Format })[]) {}

  get definition(): Configurable & { readonly format: Format } {
    const isDefault = this.format === undefined || this.format === GENERATED;
    return findFormat(this.definitions, isDefault ? "dkvp" : this.format);
  }

  choose(format: string): void {
    this.format = format;
    if (!JSON_LAYOUTS.includes(format)) return;
    Object.assign(this.bagOf(format), { list: undefined, multiline: undefined });
  }

  /** Where the options of a format are gathered. A flag that sets `format` there chooses it. */
  bagOf(name: string): OptionBag {
    const bag =
      this.bags.get(name) ?? Object.defineProperty({}, "format", { set: this.choose.bind(this) });
    this.bags.set(name, bag);
    return bag;
  }

  setForAll(options: OptionBag): void {
    for (const { format } of this.definitions) Object.assign(this.bagOf(format.name), options);
  }

  /** This side as a verb's own format flags change it. */
  overriddenBy(own: FormatSide): FormatSide {
    const merged = new FormatSide(this.definitions);
    merged.format = own.format ?? this.format;
    for (const { format } of this.definitions) merged.mergeBags(format.name, this, own);
    return merged;
  }

  /** This side with a format to use unless a flag has named one. */
  withDefault(format: string): FormatSide {
    const copy = this.overriddenBy(new FormatSide(this.definitions));
    copy.format ??= format;
    return copy;
  }

  private mergeBags(name: string, main: FormatSide, own: FormatSide): void {
    const overrides = own.bagOf(name);
    // --prepipe and --prepipex exclude each other, so a verb that has either one drops both main
    // ones.
    const hasPrepipe = "prepipe" in overrides || "prepipex" in overrides;
    const displaced = hasPrepipe ? { prepipe: undefined, prepipex: undefined } : {};
    Object.assign(this.bagOf(name), main.bagOf(name), displaced, overrides);
  }

  /** The options for a file whose name will tell the format, unless a flag has. */
  optionsForAnyFile(): OptionBag {
    if (this.format !== undefined) return this.options({});
    return Object.fromEntries([...this.bags.values()].flatMap((bag) => Object.entries(bag)));
  }

  /** The format and its options. Of `defaults`, only those that the format has are kept. */
  options(defaults: OptionBag): OptionBag {
    const { format, options } = this.definition;
    const given = { ...defaults, ...this.bagOf(format.name) };
    return { ...pickOptions(options, given), format: format.name };
  }
}

export interface Formats {
  readonly input: FormatSide;
  readonly output: FormatSide;
  /** The format that --auto has found the input to have. */
  readonly guessed?: Format;
}

/** The formats of a job whose output follows its input, as it does under --auto. */
export function afterGuess(formats: Formats, { input, output }: GuessedFormats): Formats {
  return { ...formats, output: formats.output.withDefault(output), guessed: input };
}

export function noFormats(): Formats {
  return { input: new FormatSide(READERS), output: new FormatSide(WRITERS) };
}

export function addFormatFlags(flags: Flags, { input, output }: Formats): void {
  addSide(flags, input, "i");
  addSide(flags, output, "o");
  for (const alias of [...FORMAT_ALIASES, ...conversions()]) {
    flags.add(alias.flag, {
      apply() {
        if (alias.input) input.setForAll(alias.input);
        if (alias.output) output.setForAll(alias.output);
      },
    });
  }
  flags.addOptions({ options: {}, shortcuts: IGNORED_FLAGS }, {});
}

function addSide(flags: Flags, side: FormatSide, letter: "i" | "o"): void {
  flags.add([`-${letter}`, "--io"], {
    placeholder: "format",
    apply: (name) => void (side.format = name),
  });
  for (const definition of side.definitions) {
    const { format } = definition;
    flags.addOptions(definition, side.bagOf(format.name));
    for (const name of namesOf(format)) {
      flags.add([`--${name}`, `--${letter}${name}`], {
        apply() {
          side.choose(format.name);
        },
      });
    }
  }
}

/** The options for `chooseReader`, with the defaults in which Miller differs from the library. */
export function inputOptions({ input }: Formats): OptionBag {
  const isOpen = input.format === undefined && input.bagOf("dkvp").auto === true;
  if (isOpen) return { sortKeys: true, ...input.optionsForAnyFile() };
  return input.options({ warnOfOtherFormats: input.format === undefined, sortKeys: true });
}

/** The options for `chooseWriter`, with the defaults in which Miller differs from the library. */
export function outputOptions(
  { input, output, guessed }: Formats,
  extras: OptionBag = {},
): OptionBag {
  const inputNests = (guessed ?? input.definition.format).nests ?? false;
  return output.options({ unflatten: !inputNests, emptyList: "ifInputWasList", ...extras });
}
