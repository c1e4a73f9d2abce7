// Turns an error or a warning of the library into a message with its place in the chain or the data.
import { UnknownWord } from "../../lib/command/unknown-word.js";
import { splitWords } from "../../lib/command/words.js";
import { showPlace } from "../../lib/dsl/syntax/place.js";
import { messageOf, MillraceError, type ProgramPosition } from "../../lib/errors/millrace-error.js";
import type { Problem, Span } from "../messages.js";
import { type Word, wordsIn } from "../words.js";

export function problemOf(error: unknown, severity: Problem["severity"], chain: string): Problem {
  if (!(error instanceof MillraceError)) return { severity, message: messageOf(error) };
  const inChain = spanOf(error, chain);
  return {
    severity: error.reason.startsWith("--auto chose") ? "info" : severity,
    message: error.message,
    inChain: inChain && { from: inChain.from, to: inChain.to },
    line: error.line,
  };
}

function spanOf(error: MillraceError, chain: string): Span | undefined {
  const openQuote = /^the . at column (\d+) is not closed/.exec(error.reason);
  if (openQuote) return { from: Number(openQuote[1]) - 1, to: chain.length };

  const words = wordsIn(chain);
  const { program, reason, field } = error;
  if (program) return words.flatMap((word) => spanInProgram(word, program, reason) ?? []).at(0);

  // A message about a verb starts with its name, and often goes on with the flag at fault.
  const verbAt = words.findIndex(({ text }) => reason.startsWith(`${text}: `));
  const rest = words.slice(Math.max(verbAt, 0));
  if (error instanceof UnknownWord) return rest.find(({ text }) => text === error.word);
  if (error.code === "MISSING_FIELD" && field !== undefined) return spanOfField(field, rest);
  if (error.code !== "BAD_OPTION" && verbAt < 0) return undefined;
  const named = reason.split(/[\s(),"]+/);
  const flag = rest.find(({ text }) => text.startsWith("-") && named.includes(text));
  if (flag ?? verbAt >= 0) return flag ?? words[verbAt];
  return words.find(({ text }) => reason.includes(`"${text}"`)) ?? words.at(-1);
}

function spanOfField(field: string, words: readonly Word[]): Span | undefined {
  const word = words.find(({ text }) => text.includes(field));
  if (!word) return undefined;
  const from = word.from + word.text.indexOf(field);
  return { from, to: from + field.length };
}

/** A chain may have several programs. The one at fault is the one that the message quotes. */
function spanInProgram(word: Word, position: ProgramPosition, reason: string): Span | undefined {
  const [text = ""] = splitWords(word.text);
  const lines = text.split("\n");
  if (position.line > lines.length) return undefined;
  const before = Array.from(lines[position.line - 1]).slice(0, position.column - 1);
  const offset = [...lines.slice(0, position.line - 1), before.join("")].join("\n").length;
  if (!reason.includes(showPlace({ source: { text }, offset }))) return undefined;

  const start = Math.min(offsetAsTyped(word.text, text, offset), word.text.length - 1);
  const length = /^[$@]?\w+/.exec(word.text.slice(start))?.[0].length ?? 1;
  return { from: word.from + start, to: word.from + start + length };
}

/** The word as typed has the characters of its text in order, with quotes and backslashes added. */
function offsetAsTyped(typed: string, text: string, offset: number): number {
  let at = -1;
  for (const unit of text.slice(0, offset + 1).split("")) at = typed.indexOf(unit, at + 1);
  return offset < text.length ? at : at + 1;
}
