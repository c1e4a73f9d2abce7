// Guesses how to read an input before any job starts on it.
import { stat } from "node:fs/promises";
import { locate } from "../../errors/millrace-error.js";
import { isUrl } from "../../io/http/url.js";
import { type ByteInput, localPath } from "../../io/input.js";
import { prepipeOf } from "../../io/prepipe.js";
import { packingOf, Unpacker } from "../../io/unpacker.js";
import type { Settings } from "../../stream/settings.js";
import type { Work } from "../../stream/step.js";
import type { ReaderChoice } from "../core/reading/reader-definition.js";
import type { Guess } from "./guess.js";
import { Sampler } from "./sampler.js";
import type { SampleSource } from "./trial.js";

export interface InputToGuess {
  readonly name: string | undefined;
  /** Its bytes, after any prepipe. They are closed when the sample has been taken. */
  readonly bytes: ByteInput;
  /** It is there for an input that can be read again. */
  readonly file?: SampleSource;
}

/** Whether reading the start of an input leaves it as it was, which is not so for a pipe. */
export async function canBeReadTwice(
  source: unknown,
  { options }: ReaderChoice,
  settings: Settings,
): Promise<boolean> {
  if (typeof source !== "string" || isUrl(source) || prepipeOf(options, settings)) return false;
  // Whoever opens the file reports that it is missing.
  const stats = await stat(localPath(source)).catch(() => undefined);
  return stats?.isFile() === true && !/^\/(?:dev|proc)\//.test(source);
}

export async function guessInput(
  { name, bytes, file }: InputToGuess,
  { definition, options, auto }: ReaderChoice,
  settings: Settings,
): Promise<Guess> {
  const request = auto ?? { given: {}, candidates: [definition] };
  const sampler = new Sampler(request, name, file);
  const isBinary = request.candidates.some(({ format }) => format.binary);
  const unpacker = new Unpacker({
    ...packingOf(options, settings, name),
    prepipe: undefined,
    isBinary,
  });
  const gather = async (work: Work<Buffer | string>): Promise<void> => {
    for (const output of work) {
      if (output instanceof Promise) await output;
      else sampler.add(output);
      if (sampler.isFull) return;
    }
  };
  try {
    for (let isEnded = false; !isEnded && !sampler.isFull;) {
      const chunk = await bytes.next();
      isEnded = chunk === undefined;
      await gather(chunk ? unpacker.write(chunk) : unpacker.end());
    }
    return await sampler.guess(settings);
  } catch (error) {
    throw locate(error, { file: name });
  } finally {
    unpacker.close();
    bytes.close();
  }
}
