// Runs a chain on the page's data, as `millrace --auto --sandbox` would.
import { Readable, Writable } from "node:stream";
import { pipelineCode } from "../../lib/command/code/pipeline-code.js";
import type { CommandLine } from "../../lib/command/command-line.js";
import { prepareCommand } from "../../lib/command/command.js";
import { afterGuess } from "../../lib/command/format-flags.js";
import { readerOf, stepsAfterReader, writerOf } from "../../lib/command/job-steps.js";
import { splitWords } from "../../lib/command/words.js";
import { quotedForShell } from "../../lib/formats/auto/flags.js";
import { announce, type Guess } from "../../lib/formats/auto/guess.js";
import { summarize } from "../../lib/formats/auto/summary.js";
import { fileStart, InputsStep } from "../../lib/formats/core/reading/inputs-step.js";
import { type Settings, splitSettings } from "../../lib/stream/settings.js";
import { Stage } from "../../lib/stream/stage.js";
import type { Host, Step } from "../../lib/stream/step.js";
import type { Job, Output, Problem, Report, Result } from "../messages.js";
import { chunksOf, guessFormat, nameOf } from "./input.js";
import { gatherOutput } from "./output.js";
import { Preview } from "./preview.js";
import { problemOf } from "./problems.js";

/** Every record of a large file may be a bad one. */
const MOST_WARNINGS = 20;

export function runJob(job: Job, report: (report: Report) => void): Promise<Result> {
  return new JobRun(job, report).result();
}

class JobRun {
  private readonly data: Blob;
  private readonly preview = new Preview();
  private readonly problems: Problem[] = [];
  /** What is known before the job starts, and so is shown even if it fails. */
  private description: Partial<Result> = {};

  constructor(
    private readonly job: Job,
    private readonly report: (report: Report) => void,
  ) {
    this.data = typeof job.data === "string" ? new Blob([job.data]) : job.data;
  }

  async result(): Promise<Result> {
    const { preview, problems } = this;
    this.takeStandardError();
    const output = await this.run().catch((error: unknown) => {
      problems.unshift(problemOf(error, "error", this.job.chain));
      return undefined;
    });
    const { table, count, printed } = preview;
    return { ...this.description, problems, table, recordCount: count, printed, output };
  }

  private async run(): Promise<Output> {
    const typed = splitWords(this.job.chain);
    const words = ["--auto", `--o${this.job.format}`, ...(typed.length > 0 ? typed : ["cat"])];
    let { line } = prepareCommand(words, { sandbox: true });
    const { settings } = splitSettings("main flags", {
      ...line.settings,
      sandbox: true,
      onWarning: this.warn,
      onBadRecord: this.warn,
    });
    const guess = line.job.noInput ? undefined : await this.guess(line, settings);
    if (guess) {
      const guessed = { input: guess.definition.format, output: guess.output };
      line = { ...line, formats: afterGuess(line.formats, guessed) };
    }

    const steps = (host: Host): Step[] => [
      new InputsStep(guess?.reader ?? readerOf(line), host),
      ...stepsAfterReader(line, host).toSpliced(-1, 0, this.preview.step(host)),
    ];
    // The stage is made first, since it is what refuses the files that a chain may name.
    const stage = new Stage({ from: "bytes", to: "bytes", settings, printsInline: true, steps });
    this.describe(words, line, guess);
    const source = Readable.from(guess ? this.chunks() : []);
    source.on("error", (error) => stage.destroy(error)).pipe(stage);
    try {
      return await gatherOutput(stage, writerOf(line).definition.format);
    } finally {
      source.destroy();
    }
  }

  private async guess(line: CommandLine, settings: Settings): Promise<Guess> {
    const guess = await guessFormat(this.data, readerOf(line), settings);
    this.description = { inputFormat: guess.definition.format.name };
    announce(guess, { warn: this.warn });
    const { columns } = await summarize(guess, settings);
    this.report({ kind: "fields", fields: columns.map(({ name }) => name) });
    return guess;
  }

  private async *chunks(): AsyncGenerator<Buffer> {
    const name = nameOf(this.data);
    if (name !== undefined) yield fileStart(name);
    yield* chunksOf(this.data, (share) => {
      this.report({ kind: "progress", share });
    });
  }

  private describe(words: readonly string[], line: CommandLine, guess: Guess | undefined): void {
    const name = nameOf(this.data) ?? `data${guess?.definition.format.extensions.at(0) ?? ".txt"}`;
    // Without the folder, the command could take the name for a flag or for `then`.
    const files = guess ? [/^\w.*\./.test(name) ? name : `./${name}`] : [];
    const commandLine = ["millrace", ...words, ...files].map(quotedForShell).join(" ");
    let code: string;
    try {
      code = pipelineCode({ ...line, job: { ...line.job, files } });
    } catch (error) {
      code = `// ${problemOf(error, "info", "").message.split("\n")[0]}`;
    }
    this.description = { ...this.description, commandLine, code };
  }

  /** `eprint` writes there, and so does `print` when the output format is binary. */
  private takeStandardError(): void {
    const write = (chunk: Buffer, _: unknown, done: () => void): void => {
      this.preview.print(chunk.toString());
      done();
    };
    Object.assign(process, { stderr: new Writable({ write }) });
  }

  private readonly warn = (warning: unknown): void => {
    const { problems } = this;
    if (problems.length < MOST_WARNINGS) {
      problems.push(problemOf(warning, "warning", this.job.chain));
    } else if (problems.length === MOST_WARNINGS) {
      problems.push({ severity: "info", message: "Further warnings are not shown." });
    }
  };
}
