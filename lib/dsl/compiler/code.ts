// Generated JavaScript, and the one place that evaluates it. Code is made only of the compiler's own
// template literals and of counters. All else, and so all of a user's text, is in a table of constants.
import { MillraceError } from "../../errors/millrace-error.js";

class Code {
  readonly #text: string;

  constructor(text: string) {
    this.#text = text;
  }

  toString(): string {
    return this.#text;
  }
}

export type { Code };

/** A tag for templates of code. A list is joined with commas. */
export function js(
  template: TemplateStringsArray,
  ...parts: (Code | readonly Code[] | number)[]
): Code {
  return new Code(template.reduce((text, next, at) => text + parts[at - 1].toString() + next));
}

export function lines(statements: readonly Code[]): Code {
  return new Code(statements.join("\n"));
}

export class Constants {
  private readonly numbers = new Map<unknown, number>();

  nameOf(value: unknown): Code {
    const number = this.numbers.get(value) ?? this.numbers.size;
    this.numbers.set(value, number);
    return js`k${number}`;
  }

  /** Runs the body of a function. Each constant is a `const` there, which V8 can build on. */
  evaluate(body: Code): unknown {
    const constants = [...this.numbers.keys()];
    const declarations = constants.map((_, number) => js`const k${number} = table[${number}];`);
    const source = js`"use strict";\n${lines(declarations)}\n${body}`.toString();
    return functionOf(source)(constants);
  }
}

function functionOf(source: string): (table: unknown[]) => unknown {
  try {
    // eslint-disable-next-line @typescript-eslint/no-implied-eval -- compiling is this file's purpose
    return new Function("table", source) as (table: unknown[]) => unknown;
  } catch (cause) {
    if (!(cause instanceof EvalError)) throw cause;
    const reason = "expressions are compiled to JavaScript, and this host forbids generating code";
    const hint =
      "Run without --disallow-code-generation-from-strings, or use map() and filter() with functions.";
    throw new MillraceError("UNSUPPORTED", reason, { hint, cause });
  }
}
