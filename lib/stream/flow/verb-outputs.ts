// The type of the records that a verb gives inside `flow`, from its input `In` and its options `O`.
// Whatever depends on values that are known only at run time is a `PlainRecord`.
import type { PlainRecord } from "../../records/plain-values.js";
import type { IsOpen, Known, OutputOf } from "./stage-types.js";

export type VerbOutput<Name, In, O> = Name extends KeepsRecords
  ? In
  : Name extends keyof Outputs<In, O>
    ? Outputs<Known<In>, O>[Name]
    : PlainRecord;

/** These pass on, drop, repeat or reorder records, and change no value. */
type KeepsRecords =
  | "bootstrap"
  | "decimate"
  | "fill-down"
  | "grep"
  | "group-by"
  | "group-like"
  | "having-fields"
  | "head"
  | "nothing"
  | "regularize"
  | "reorder"
  | "repeat"
  | "sample"
  | "shuffle"
  | "skip-trivial-records"
  | "sort"
  | "sort-within-records"
  | "split"
  | "tac"
  | "tail"
  | "tee";

interface Outputs<In, O> {
  cat: If<IsSet<O, "counter" | "filename" | "filenum">, Merge<In, AddedByCat<O>>, In>;
  count: If<IsSet<O, "countGroups">, CountField<O>, Merge<Group<In, O>, CountField<O>>>;
  "count-distinct": CountDistinct<In, O>;
  "count-similar": Merge<In, CountField<O>>;
  cut: Cut<In, O>;
  join: Join<In, O>;
  rename: If<IsSet<O, "asRegex" | "global">, PlainRecord, Rename<In, Pairs<Get<O, "fields">>>>;
  stats1: Stats1<In, O>;
  top: If<IsSet<O, "wholeRecords">, In, PlainRecord>;
  uniq: If<IsSet<O, "countGroups">, CountField<O>, Uniq<In, O>>;
}

// Reading options.

type Get<O, Key, Default = undefined> = Key extends keyof O
  ? Exclude<O[Key], undefined> | (undefined extends O[Key] ? Default : never)
  : Default;

/** Whether any of some options is given and not false. It is `boolean` if that is not known. */
type IsSet<O, Key> = [Get<O, Key>] extends [false | undefined]
  ? false
  : true extends (Key extends unknown ? IsSure<Get<O, Key>> : never)
    ? true
    : boolean;

type IsSure<Value> = [Extract<Value, false | undefined>] extends [never] ? true : false;

type If<Condition, Then, Else> = boolean extends Condition
  ? PlainRecord
  : Condition extends true
    ? Then
    : Else;

/** The names in a list, or `string` if the list is not written out. */
type Names<List> = List extends readonly (infer Name extends string)[]
  ? number extends List["length"]
    ? string
    : IsOneText<List> extends true
      ? Name
      : string
  : never;

/** A name that is a union, such as `"a" | "b"`, stands for one field, but which is not known. */
type IsOneText<List extends readonly unknown[]> = true extends {
  [At in keyof List]: IsUnion<List[At]>;
}[number]
  ? false
  : true;

type IsUnion<T, All = T> = T extends unknown ? ([All] extends [T] ? false : true) : never;

// Making records.

/** Shows a type as one object in an editor. */
type Flat<T> = { [K in keyof T]: T[K] } & {};

type Text<Key> = `${Key & (string | number)}`;

type Kept<In, Name> = Flat<{ [K in keyof In as Text<K> extends Name ? K : never]: In[K] }>;

type Without<In, Name> = Flat<{ [K in keyof In as Text<K> extends Name ? never : K]: In[K] }>;

/** Of two fields with one name, the later is kept. */
type Merge<First, Second> = First extends unknown
  ? Second extends unknown
    ? IsOpen<Second> extends true
      ? PlainRecord
      : Flat<Without<First, Text<keyof Second>> & Second>
    : never
  : never;

type Field<Name, Value> = true extends IsUnion<Name> ? PlainRecord : Record<Name & string, Value>;

/** The fields that a record has of those named. Of an open record, any of them may be missing. */
type Chosen<In, Name extends string> = string extends Name
  ? PlainRecord
  : In extends unknown
    ? IsOpen<In> extends true
      ? Flat<Kept<In, Name> & { [K in Name]?: ValueOf<In, K> }>
      : Kept<In, Name>
    : never;

/** The fields that make a group. Records that lack one are left out, so none is optional. */
type Keys<In, Name extends string> = string extends Name
  ? PlainRecord
  : { [K in Name]: ValueOf<In, K> };

type ValueOf<In, Name> = In extends unknown
  ? Name extends keyof In
    ? Exclude<In[Name], undefined>
    : Exclude<In[keyof Kept<In, Name> & keyof In], undefined>
  : never;

// The verbs.

type Group<In, O> = Keys<In, Names<Get<O, "groupBy">>>;

type CountField<O> = Flat<Field<Get<O, "output", "count">, number>>;

type AddedByCat<O> = (O extends { counter: infer Name } ? Field<Name, number> : unknown) &
  (O extends { filename: true } ? { filename: string } : unknown) &
  (O extends { filenum: true } ? { filenum: number } : unknown);

type Cut<In, O, Name extends string = Names<Get<O, "fields">>> = O extends { fields: object }
  ? If<IsSet<O, "exclude">, Excluded<In, Name>, Chosen<In, Name>>
  : PlainRecord;

type Excluded<In, Name> = string extends Name
  ? PlainRecord
  : In extends unknown
    ? Without<In, Name>
    : never;

/** The fields that `count-distinct` and `uniq` compare. */
type Compared<In, O> = O extends { fields: infer List }
  ? Keys<In, Names<List>>
  : Excluded<In, Names<Get<O, "exceptFields">>>;

type CountDistinct<In, O, Each = Compared<In, O>> = If<
  IsSet<O, "separately">,
  { field: Text<keyof Each>; value: Each[keyof Each]; count: number },
  If<IsSet<O, "countGroups">, CountField<O>, Merge<Each, CountField<O>>>
>;

type Uniq<In, O> = If<
  IsSet<O, "withCounts">,
  Merge<Compared<In, O>, CountField<O>>,
  Compared<In, O>
>;

/** The old and new names of `rename`, from either of its forms. */
type Pairs<Fields> = Fields extends readonly (infer Pair)[]
  ? Pair
  : { [Old in keyof Fields]: readonly [Text<Old>, Fields[Old]] }[keyof Fields];

type Rename<In, Pair> = [Pair] extends [readonly [infer Old extends string, infer New]]
  ? string extends Old | New
    ? PlainRecord
    : In extends unknown
      ? Merge<Without<In, Old>, Renamed<In, Pair>>
      : never
  : PlainRecord;

type Renamed<In, Pair> = {
  [K in keyof In as Extract<Pair, readonly [Text<K>, string]>[1]]: In[K];
};

type Stats1<In, O> = If<
  IsSet<O, "regex" | "exceptRegex" | "groupByRegex" | "groupByExceptRegex">,
  PlainRecord,
  Merge<
    If<IsSet<O, "running" | "window">, In, Group<In, O>>,
    Statistics<In, Names<Get<O, "fields">>, Names<Get<O, "accumulators">>>
  >
>;

type Statistics<In, Name extends string, Accumulator extends string> = string extends
  Name | Accumulator
  ? PlainRecord
  : {
      [Pair in Product<Name, Accumulator> as `${Pair[0]}_${Pair[1]}`]: Statistic<
        Pair[1],
        ValueOf<In, Pair[0]>
      >;
    };

type Product<A extends string, B extends string> = A extends unknown
  ? B extends unknown
    ? [A, B]
    : never
  : never;

/** A statistic that cannot be worked out, such as the variance of one value, is empty. */
type Statistic<Accumulator, Value> = Accumulator extends `${string}count` | "sum"
  ? number
  : Accumulator extends "var" | "stddev" | "meaneb" | "skewness" | "kurtosis"
    ? number | ""
    : [Value] extends [number]
      ? number
      : Accumulator extends "mean" | "mad" | "minlen" | "maxlen"
        ? number | ""
        : Value | number | "";

type Join<In, O, Left = LeftRecord<Get<O, "left">>> =
  | If<IsSet<{ paired: Get<O, "paired", true> }, "paired">, Paired<In, Left, O>, never>
  | If<IsSet<O, "unpairedLeft">, Merge<LeftKeys<Left, O>, LeftRest<Left, O>>, never>
  | If<IsSet<O, "unpairedRight">, Merge<RightKeys<In, O>, RightRest<In, O>>, never>;

/** The fields of a file are not known. */
type LeftRecord<Source> = Source extends string | URL ? PlainRecord : Known<OutputOf<Source>>;

type On<O> = Get<O, "on", Get<O, "leftOn", Get<O, "rightOn">>>;
type LeftOn<O> = Get<O, "leftOn", On<O>>;
type RightOn<O> = Get<O, "rightOn", On<O>>;

type Paired<In, Left, O> = Merge<Merge<LeftRest<Left, O>, RightKeys<In, O>>, RightRest<In, O>>;

type LeftKeys<Left, O> = JoinKeys<Left, LeftOn<O>, On<O>>;
type RightKeys<In, O> = JoinKeys<In, RightOn<O>, On<O>>;

/** The join fields of one side, under the names that they have in the output. */
type JoinKeys<R, Old, New> = string extends Names<Old> | Names<New>
  ? PlainRecord
  : {
      [At in keyof New & `${number}` as New[At] & string]: ValueOf<R, Old[At & keyof Old]>;
    };

type LeftRest<Left, O> = Prefixed<
  Excluded<
    O extends { leftFields: infer List } ? Chosen<Left, Names<List>> : Left,
    Names<LeftOn<O>>
  >,
  Get<O, "leftPrefix", "">
>;

type RightRest<In, O> = Prefixed<Excluded<In, Names<RightOn<O>>>, Get<O, "rightPrefix", "">>;

type Prefixed<R, Prefix> = [Prefix] extends [""]
  ? R
  : string extends Prefix | keyof R
    ? PlainRecord
    : { [K in keyof R as `${Prefix & string}${Text<K>}`]: R[K] };
