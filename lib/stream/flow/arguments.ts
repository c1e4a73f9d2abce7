// Makes streams of what `flow` is given.
import { Duplex, Readable } from "node:stream";
import { badOption } from "../../errors/millrace-error.js";
import { mustBe } from "../../options/option-types.js";

export function sourceStream(source: unknown): Readable {
  const object = Object(source) as Partial<Readable>;
  if (typeof object.pipe === "function") return source as Readable;
  // Text and bytes are iterables too, but of single characters and numbers.
  if (typeof source === "string") return Readable.from([source]);
  if (ArrayBuffer.isView(source)) {
    return Readable.from([Buffer.from(source.buffer, source.byteOffset, source.byteLength)]);
  }
  if (Symbol.iterator in object || Symbol.asyncIterator in object) {
    return Readable.from(source as Iterable<unknown>);
  }
  const { reason } = mustBe("an array, a string, an iterable or a readable stream", source);
  throw badOption(`flow: the source ${reason}`);
}

/** A stage that is `undefined` is left out, so that one can be conditional. */
export function stageStreams(stages: readonly unknown[]): Duplex[] {
  const lastIndex = stages.findLastIndex((stage) => stage !== undefined);
  return stages.flatMap((stage, index) => {
    if (stage === undefined) return [];
    const name = `flow: stage ${index + 1}`;
    if (isAsyncGeneratorFunction(stage)) return Duplex.from(stage);
    const stream = Object(stage) as Partial<Duplex>;
    if (typeof stream.write !== "function") {
      throw badOption(
        `${name} ${mustBe("a stream or an async generator function", stage).reason}`,
        "Call each stage's function, as in cat(), and wrap a function of one record in map().",
      );
    }
    // A stage whose signal has already aborted is destroyed, and its error is passed on.
    const isSpent = stream.destroyed === true && !stream.errored;
    if (stream.writableEnded || isSpent || stages.indexOf(stage) < index) {
      throw badOption(`${name} has been used before`, "Make new stages for each input.");
    }
    if (index < lastIndex && !stream.readable && !stream.errored) {
      throw badOption(`${name} gives no output, so it must be the last`);
    }
    return stage as Duplex;
  });
}

function isAsyncGeneratorFunction(value: unknown): value is AsyncGeneratorFunction {
  return Object.prototype.toString.call(value) === "[object AsyncGeneratorFunction]";
}
