// Choosing a format by its name, or by the name of a file.
import { extname } from "node:path";
import { didYouMean } from "../errors/did-you-mean.js";
import { badOption } from "../errors/millrace-error.js";
import { withoutCompressionExtension } from "../io/codecs/compression.js";
import { shownName } from "../io/http/url.js";
import * as type from "../options/option-types.js";
import {
  checkNames,
  checkOptions,
  type Configurable,
  isOptionBag,
  type OptionBag,
} from "../options/options.js";
import { settingOptions, type StageOptions } from "../stream/settings.js";
import { withAuto } from "./auto/request.js";
import { readerWith } from "./auto/trial.js";
import type { Format } from "./core/format.js";
import * as formats from "./index.js";
import { type ReaderChoice, readerDefinitionOf } from "./core/reading/reader.js";
import { type WriterChoice, writerDefinitionOf } from "./core/writing/writer.js";

export const READERS = Object.values(formats).flatMap((made) => readerDefinitionOf(made) ?? []);
export const WRITERS = Object.values(formats).flatMap((made) => writerDefinitionOf(made) ?? []);

type Formats = typeof formats;

interface FormatOption<Name> {
  /** The format. The default comes from the file's extension. */
  format?: Name;
}

type OptionsByFormat<Prefix extends string> = {
  [Key in keyof Formats]: Key extends `${Prefix}${infer Name}`
    ? FormatOption<Lowercase<Name>> &
        Omit<NonNullable<Parameters<Formats[Key]>[0]>, keyof StageOptions>
    : never;
}[keyof Formats];

/** A format, with the options of its reader. */
export type ReadOptions = OptionsByFormat<"read">;

/** A format, with the options of its writer. */
export type WriteOptions = OptionsByFormat<"write">;

/** Refuses an option that no format has, in the name of the function that was given it. */
export function checkOptionNames(
  owner: string,
  given: OptionBag,
  definitions: readonly Pick<Configurable, "options">[],
): void {
  const tables = [settingOptions, ...definitions.map(({ options }) => options)];
  checkNames(owner, given, ["format", ...new Set(tables.flatMap((table) => Object.keys(table)))]);
}

/** The reader that `format` names, or else the one for the extension of `path`. */
export function chooseReader({ format, ...given }: OptionBag, path?: string): ReaderChoice {
  if (given.auto === true && format === undefined) return anyReader(given);
  const definition = findFormat(READERS, format, path);
  return withAuto({ definition, options: checkOptions(definition, given) } as ReaderChoice, given);
}

/** Until the format is known, each option is checked by the first reader that has it. */
function anyReader(given: OptionBag): ReaderChoice {
  checkOptionNames("auto", given, READERS);
  for (const [name, value] of Object.entries(given)) {
    const owner = READERS.find(({ options }) => Object.hasOwn(options, name));
    if (owner) {
      checkOptions(
        { name: owner.name, options: { [name]: owner.options[name] } },
        { [name]: value },
      );
    }
  }
  return withAuto(readerWith(findFormat(READERS, "csv"), given), given, READERS);
}

export function chooseWriter({ format, ...given }: OptionBag, path?: string): WriterChoice {
  const definition = findFormat(WRITERS, format, path);
  const defaults = definition.defaultsForExtension?.(extensionOf(path ?? "")) ?? {};
  for (const [name, value] of Object.entries(defaults)) given[name] ??= value;
  return { definition, options: checkOptions(definition, given) } as WriterChoice;
}

/** As `chooseWriter`, with a format to fall back on where neither the options nor the path tell. */
export function chooseWriterOr(fallback: string, options: OptionBag, path = ""): WriterChoice {
  const isKnown = WRITERS.some(({ format }) => format.extensions.includes(extensionOf(path)));
  return chooseWriter(
    { ...options, format: options.format ?? (isKnown ? undefined : fallback) },
    path,
  );
}

function extensionOf(path: string): string {
  return extname(withoutCompressionExtension(shownName(path))).toLowerCase();
}

export function findFormat<D extends { format: Format }>(
  definitions: D[],
  name: unknown,
  path = "",
): D {
  const extension = extensionOf(path);
  const found = definitions.find(({ format }) =>
    name === undefined
      ? format.extensions.includes(extension)
      : namesOf(format).some((known) => known === name),
  );
  if (found) return found;
  const names = definitions.map(({ format }) => format.name);
  const choices = `The option format can be ${names.join(", ")}.`;
  if (typeof name !== "string") {
    throw badOption(`cannot tell the format of "${shownName(path)}" from its name`, choices);
  }
  throw badOption(`there is no format "${name}"`, didYouMean(name, names) ?? choices);
}

export function namesOf(format: Format): string[] {
  return [format.name, ...(format.aliases ?? [])];
}

/** The type of an option that holds `ReadOptions`. They are checked by `chooseReader`. */
export const readOptions = type.programValue<ReadOptions>("an object", isOptionBag);

/** The type of an option that holds `WriteOptions`. They are checked by `chooseWriter`. */
export const writeOptions = type.programValue<WriteOptions>("an object", isOptionBag);
