// How the type of a record gets from one argument of `flow` to the next.
//
// Each parameter of `flow` is a `Slot` for the records of the stage before it. TypeScript infers a
// call's type parameters from the type that is expected of its result, so a verb that is called in
// that place learns those records. Its result then says which fields it needs, and the slot checks.
import type { PlainRecord } from "../../records/plain-values.js";
import type { RecordSink, RecordTransform } from "../streams.js";

/** The type of what a source or a stage gives. */
export type OutputOf<Stream> =
  Stream extends TypedStream<infer R>
    ? R
    : Stream extends Iterable<infer R> | AsyncIterable<infer R>
      ? R
      : Stream extends (source: never) => AsyncIterable<infer R>
        ? R
        : never;

/**
 * Our streams have two signatures of `toArray`: their own, and then Node's, which gives `any`.
 * Inference looks only at the last unless it is asked for both.
 */
interface TypedStream<R> {
  toArray: { (): Promise<R[]>; (): unknown };
}

/** Whether any field may be there, as after `put`. */
export type IsOpen<R> = unknown extends R ? true : string extends keyof R ? true : false;

type KeyOfAny<R> = R extends unknown ? `${keyof R & (string | number)}` : never;

/** The names of the fields. The first alternative is all that can be checked while `R` is generic. */
export type FieldOf<R> = (keyof R & string) | (IsOpen<R> extends true ? string : KeyOfAny<R>);

/** A place in `flow` for a stage that is given records of the type `In`. */
export type Slot<In> = StreamSlot<In> | ((source: AsyncIterable<In>) => AsyncIterable<unknown>);

interface StreamSlot<In> extends NodeJS.WritableStream {
  readonly "~place"?: "flow";
  readonly "~input"?: In;
  readonly "~field"?: FieldOf<In>;
  readonly "~callback"?: (record: IsOpen<In> extends true ? never : In) => void;
}

/** A stage that was made inside `flow`. */
export type FlowStage<Place, In, Out, Field = never, Argument = unknown> = RecordTransform<Out> &
  FlowMarks<Place, In, Field, Argument>;

/** A sink that was made inside `flow`, and whose function takes records of the type `Argument`. */
export type FlowSink<Place, In, Argument> = RecordSink & FlowMarks<Place, In, never, Argument>;

/** What a slot tells a stage, and checks of it. These properties exist only in the types. */
interface FlowMarks<Place, In, Field, Argument> {
  readonly "~place"?: Place;
  readonly "~input"?: In;
  readonly "~field"?: Field;
  readonly "~callback"?: (record: Argument) => void;
}

/**
 * The rest parameters of a signature that is meant only for `flow`. Anywhere else one more argument
 * is wanted, so TypeScript passes over the signature and leaves it out of its messages.
 */
export type OnlyInFlow<Place> = 0 extends 1 & Place
  ? [never]
  : [Place, "flow"] extends ["flow", Place]
    ? []
    : [never];

/** The records that a callback is given. Those of a foreign stream are taken to be plain ones. */
export type Known<In> = unknown extends In ? PlainRecord : In;
