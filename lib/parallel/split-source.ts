// The step that takes the place of the reader and the leading steps of a job that may be split.
import { MillraceWarning } from "../errors/millrace-error.js";
import { announce } from "../formats/auto/guess.js";
import { FilesStep, guessReader } from "../formats/read-files.js";
import { compressionOfFile } from "../io/codecs/compression.js";
import { isUrl } from "../io/http/url.js";
import type { Packing } from "../io/unpacker.js";
import { type Origin, startOfInput } from "../records/origin.js";
import type { Settings } from "../stream/settings.js";
import { awaited, type Chunk, type Host, type Step, type Work } from "../stream/step.js";
import { Steps } from "../stream/steps.js";
import { type ClusterProgress, Coordinator, type SplitJob } from "./coordinator.js";
import type { InputToCut } from "./parts.js";
import { planOfReader } from "./plan.js";
import { canBeCut } from "./row-groups.js";
import { findScript } from "./threads/thread.js";
import { UnpackingThread } from "./threads/unpacking.js";

export const NOT_CUT = "its one file cannot be cut in parts";

/** Tells whoever asked for a cluster that it is not used. */
export function notOnCluster(cause: string): MillraceWarning {
  return new MillraceWarning("UNSUPPORTED", `the job runs on this machine alone, since ${cause}`);
}

/** It looks into a single file first. If that cannot be cut, only its unpacking gets a thread. */
export class SplitSource implements Step {
  readonly isSatisfied = true;
  totalBytes: number;
  private reader: Coordinator | FilesStep | undefined;
  private steps: Steps;
  private unpacking: UnpackingThread | undefined;

  constructor(
    private readonly job: SplitJob,
    private readonly host: Host,
  ) {
    this.totalBytes = job.inputs.reduce((sum, { size }) => sum + size, 0);
    this.steps = new Steps([...job.division.split]);
  }

  get bytesRead(): number {
    return this.reader?.bytesRead ?? 0;
  }

  get input(): Origin {
    return this.reader?.input ?? startOfInput();
  }

  get recordsRead(): number {
    return this.input.nr;
  }

  get cluster(): ClusterProgress | undefined {
    return this.reader instanceof Coordinator ? this.reader.cluster : undefined;
  }

  write(): Work<Chunk> {
    return [];
  }

  *end(): Work<Chunk> {
    const { host } = this;
    const { remote, inputs } = this.job;
    const surveyed = remote ? yield* awaited(remote.survey()) : inputs;
    const job = { ...this.job, inputs: yield* awaited(this.withGuesses(surveyed)) };
    if (yield* awaited(hasParts(job, host.settings))) {
      this.reader = new Coordinator(job, host);
      this.totalBytes = this.reader.totalBytes;
      this.steps = new Steps([this.reader]);
    } else {
      if (job.remote) host.warn(notOnCluster(NOT_CUT));
      this.reader = yield* awaited(this.readerOf(job.inputs[0]));
      this.steps = new Steps([this.reader, ...job.division.split]);
    }
    yield* this.steps.end();
  }

  salvage(): Work<Chunk> {
    return this.steps.salvage();
  }

  async close(): Promise<void> {
    await this.steps.close();
    await this.unpacking?.closed;
  }

  /** Turns the option `auto` into ordinary options, which are all that a worker gets. */
  private async withGuesses(inputs: readonly InputToCut[]): Promise<InputToCut[]> {
    const { host } = this;
    const settled: InputToCut[] = [];
    for (const input of inputs) {
      if (!input.reader.auto) {
        settled.push(input);
        continue;
      }
      const guess = await guessReader({ source: input.name, reader: input.reader }, host.settings);
      announce(guess, host);
      const readerPlan = planOfReader(guess.reader, host.settings);
      if (!readerPlan) throw new Error("the options that were guessed are not plain data");
      settled.push({ ...input, reader: guess.reader, readerPlan });
    }
    return settled;
  }

  private async readerOf({ name, reader }: InputToCut): Promise<FilesStep> {
    const compression = isUrl(name)
      ? "none"
      : await compressionOfFile(name, reader.options.compression);
    const script = compression === "none" ? undefined : findScript(this.host);
    const openUnpacked =
      script === undefined
        ? undefined
        : (packing: Packing) => (this.unpacking = new UnpackingThread(script, name, packing));
    return new FilesStep([{ source: name, reader, openUnpacked }], this.host);
  }
}

export async function hasParts(job: SplitJob, settings: Settings): Promise<boolean> {
  const { inputs, division, remote } = job;
  if (remote?.sendsWholeFile) return true;
  if (division.split.length === 0) return false;
  const [{ name, reader }] = inputs;
  return inputs.length > 1 || canBeCut(name, reader, settings);
}
