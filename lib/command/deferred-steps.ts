// Under --auto, the verbs and the writer of a stream must wait to learn the format of its input.
import type { ReaderChoice } from "../formats/core/reading/reader-definition.js";
import type { OptionBag } from "../options/options.js";
import { deriveHost } from "../stream/host.js";
import type { Chunk, Host, Step, Work } from "../stream/step.js";
import { Steps } from "../stream/steps.js";
import type { CommandLine } from "./command-line.js";
import { afterGuess } from "./format-flags.js";
import { stepsAfterReader } from "./job-steps.js";

/** Stands for the steps after the reader, and makes them when the first batch comes. */
export class DeferredSteps implements Step {
  private steps: Steps | undefined;

  constructor(
    private line: CommandLine,
    private readonly host: Host,
    private readonly handedIn: OptionBag = {},
    /** Has the last word on the steps, once they are made. */
    private readonly amend = (steps: Step[]): Step[] => steps,
  ) {
    // The steps are made once on trial, so that bad options throw now. The trial is silent, since
    // the real steps will give the same warnings.
    const ignore = (): undefined => undefined;
    const silent = deriveHost(host, { warn: ignore, warnOnce: ignore, print: ignore });
    const trial = new Steps(stepsAfterReader(line, silent, handedIn));
    trial.close().catch(() => undefined);
  }

  get isSatisfied(): boolean {
    return this.steps?.wantsInput() === false;
  }

  get hasSideEffects(): boolean {
    return this.steps?.hasSideEffects ?? true;
  }

  /** The same reader, which tells these steps what it has found. */
  listenTo(reader: ReaderChoice): ReaderChoice {
    if (!reader.auto) return reader;
    const onFormat: typeof reader.auto.onFormat = (guessed) => {
      if (!this.steps) {
        this.line = { ...this.line, formats: afterGuess(this.line.formats, guessed) };
      }
    };
    return { ...reader, auto: { ...reader.auto, onFormat } };
  }

  write(chunk: Chunk): Work<Chunk> {
    return this.made().write(chunk);
  }

  end(): Work<Chunk> {
    return this.made().end();
  }

  tick(): Work<Chunk> {
    this.steps?.wake();
    return this.steps?.tick() ?? [];
  }

  salvage(): Work<Chunk> {
    return this.steps?.salvage() ?? [];
  }

  async close(): Promise<void> {
    await this.steps?.close();
  }

  private made(): Steps {
    this.steps ??= new Steps(this.amend(stepsAfterReader(this.line, this.host, this.handedIn)));
    return this.steps;
  }
}
