// The signature that a verb has inside `flow`, and the fields that its options name.
import type { FieldOf, FlowStage, OnlyInFlow } from "./stage-types.js";
import type { VerbOutput } from "./verb-outputs.js";

/** `Options` are those of the verb `Name`, and `O` is what one call gives for them. */
export type VerbInFlow<Name, Options> = [object] extends [Options]
  ? <Place, In, const O>(
      options?: O & WithSuggestions<Name, Options, Suggested<NoInfer<In>>>,
      ...inFlow: OnlyInFlow<IfValid<O, Options, Place>>
    ) => VerbStage<Name, Place, In, O>
  : <Place, In, const O>(
      options: O & WithSuggestions<Name, Options, Suggested<NoInfer<In>>>,
      ...inFlow: OnlyInFlow<IfValid<O, Options, Place>>
    ) => VerbStage<Name, Place, In, O>;

type VerbStage<Name, Place, In, O> = FlowStage<
  Place,
  In,
  NoInfer<VerbOutput<Name, In, O>>,
  NoInfer<Literals<FieldsNamed<Name, O>>>
>;

/**
 * Options that are wrong in themselves are left to the verb's plain signature, which then gives the
 * only message. An inferred type is not checked for unknown properties, so that is done here.
 */
type IfValid<O, Options, Place> = unknown extends O
  ? Place
  : [O, Exclude<keyof O, keyof Options>] extends [Options | undefined, never]
    ? Place
    : never;

/** An editor offers the fields. Any text is taken here, since `flow` gives the better message. */
type Suggested<In> = FieldOf<In> | (string & {});

/** The options that hold names of the input's fields. */
type FieldOption<Name> = Name extends "template" | "unsparsify" | "unflatten"
  ? never
  : Name extends "join"
    ? "on" | "rightOn"
    : | "fields"
      | "field"
      | "exceptFields"
      | "groupBy"
      | "by"
      | "before"
      | "after"
      | "duration"
      | "status";

type WithSuggestions<Name, Options, Field extends string> = {
  [K in keyof Options]: K extends FieldOption<Name> ? Suggesting<Options[K], Field> : Options[K];
};

type Suggesting<Value, Field extends string> = Value extends string
  ? Field
  : Value extends readonly [unknown, unknown]
    ? Value
    : Value extends readonly (infer Element)[]
      ? readonly Suggesting<Element, Field>[]
      : Value extends { readonly field: string }
        ? Omit<Value, "field"> & { readonly field: Field }
        : Value extends Readonly<Record<string, string>>
          ? Readonly<Partial<Record<Field, string>>>
          : Value;

type FieldsNamed<Name, O> = Name extends "join"
  ? NamesIn<RightKeys<O>>
  : O extends { asRegex: true } | { global: true }
    ? never
    : { [K in keyof O & FieldOption<Name>]: NamesIn<O[K]> }[keyof O & FieldOption<Name>];

/** As `join` itself does, it falls back from one option to the next. */
type RightKeys<O> = O extends { rightOn: infer Keys }
  ? Keys
  : O extends { on: infer Keys }
    ? Keys
    : O extends { leftOn: infer Keys }
      ? Keys
      : never;

/** A name, a list of names, sort keys, or the old names of `rename` in either of its forms. */
type NamesIn<Value> = Value extends string
  ? Value
  : Value extends readonly (infer Element)[]
    ? NameOf<Element>
    : KeyText<keyof Value>;

type NameOf<Element> = Element extends readonly [infer Old, string]
  ? Extract<Old, string>
  : Element extends { readonly field: infer Field }
    ? Field
    : Element;

type KeyText<Key> = `${Key & (string | number)}`;

/** Names that are known only at run time cannot be checked. */
type Literals<Names> = string extends Names ? never : Names;
