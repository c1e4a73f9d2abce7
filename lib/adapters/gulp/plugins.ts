// The two forms of the plugin's stream: a run for each file, or one run for all.
import { dirname, extname, join, parse } from "node:path";
import { type Duplex, PassThrough, type Transform, type TransformCallback } from "node:stream";
import type * as Through2 from "through2";
import { extensionFor, writerOfStage } from "../../formats/core/writing/writer.js";
import { withoutCompressionExtension } from "../../io/codecs/compression.js";
import { require } from "../../packages.js";
import { Stage } from "../../stream/stage.js";
import { type File, type Job, newFile, Runner } from "./runner.js";

export function oneByOne(job: Job, extension: string | undefined): Transform {
  const { objectTransform } = require("through2") as typeof Through2;
  const plugin = objectTransform(async (file: File) => {
    const { path, contents } = file;
    if (contents === null) return file;
    const plainPath = withoutCompressionExtension(path);
    const { dir, name } = parse(plainPath);
    await runner.run({
      first: file,
      inputs: [{ path, contents }],
      name: extension === undefined ? plainPath : withExtension(path, extension),
      mainFile: (stages) => Object.assign(file, { path: outputPath(path, extension, stages) }),
      // Each input has a folder of its own, since `split` gives the same names for all of them.
      folder: join(dir, name),
    });
    return undefined;
  }) as Transform;
  const runner = new Runner(job, plugin);
  return plugin;
}

export function allInOne(job: Job, name: string): Transform {
  const { objectTransform } = require("through2") as typeof Through2;
  const files = new PassThrough({ objectMode: true });
  let finished: Promise<void> | undefined;
  let onOver: ((value: unknown) => void) | undefined;

  const report = job.onBadFile;
  const onBadFile: Job["onBadFile"] =
    report &&
    ((error) => {
      files.destroy();
      onOver?.(undefined);
      report(error);
    });

  function start(first: File): Promise<void> {
    const path = join(first.base, name);
    const mainFile = (): File => newFile(first, path);
    return new Runner({ ...job, onBadFile }, plugin)
      .run({ first, inputs: files, name, mainFile, folder: dirname(path) })
      .catch((error: unknown) => void plugin.destroy(error as Error));
  }

  const plugin = objectTransform(
    (file: File, _: unknown, done: TransformCallback) => {
      // After a bad file the run is over, and the files after it are passed over too.
      if (file.contents === null || files.destroyed) {
        done();
        return;
      }
      finished ??= start(file);
      // A write that is waiting when the run fails is never called back.
      void new Promise((resolve) => {
        onOver = resolve;
        files.write(file, resolve);
      }).then(() => {
        done();
      });
    },
    (done: TransformCallback) => {
      files.end();
      void Promise.resolve(finished).then(() => {
        done();
      });
    },
  ) as Transform;
  return plugin.on("close", () => {
    if (!files.writableEnded) files.destroy();
  });
}

function outputPath(path: string, given: string | undefined, stages: readonly Duplex[]): string {
  const last = stages[stages.length - 1];
  const writer = writerOfStage(last);
  const extension = given ?? (writer && extensionFor(writer));
  if (extension !== undefined) return withExtension(path, extension);
  // Under --auto the file keeps its format, but comes out unpacked.
  return last instanceof Stage ? withoutCompressionExtension(path) : path;
}

function withExtension(path: string, extension: string): string {
  const plain = withoutCompressionExtension(path);
  const dot = /^[a-z\d]/i.test(extension) ? "." : "";
  return plain.slice(0, plain.length - extname(plain).length) + dot + extension;
}
