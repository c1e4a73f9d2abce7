// The options of a verb as a union, with one member for each way to choose among those that exclude
// each other. Every type here takes short arguments, since TypeScript prints them in its messages.
import type { Given, OptionTable } from "./options.js";

/** The options of the table `T` and the `Common` ones, with `Chosen` required and `Absent` refused. */
export type OptionsWith<T extends OptionTable, Common, Chosen, Absent> = {
  [K in keyof Narrowed<Given<T>, Common, Chosen, Absent>]: Narrowed<
    Given<T>,
    Common,
    Chosen,
    Absent
  >[K];
};

type Narrowed<Own, Common, Chosen, Absent> = Own &
  Required<Pick<Own, Chosen & keyof Own>> &
  Partial<Record<Absent & string, never>> &
  Common;

/** Of each group in `OneOf` exactly one is given, and of each in `AtMostOneOf` one or none. */
export type Alternatives<
  T extends OptionTable,
  Common,
  OneOf,
  AtMostOneOf,
  Chosen = never,
  Absent = never,
> = OneOf extends readonly [infer Group extends readonly string[], ...infer Rest]
  ? Choices<Group, Group[number]> extends infer Choice
    ? Choice extends [infer Name, infer Others]
      ? Alternatives<T, Common, Rest, AtMostOneOf, Chosen | Name, Absent | Others>
      : never
    : never
  : AtMostOneOf extends readonly [infer Group extends readonly string[], ...infer Rest]
    ? | Alternatives<T, Common, [Group], Rest, Chosen, Absent>
      | Alternatives<T, Common, [], Rest, Chosen, Absent | Group[number]>
    : [Chosen & Absent] extends [never]
      ? OptionsWith<T, Common, Chosen, Absent>
      : never;

/** TypeScript explains a mismatch by the last member of a union, so the usual choice goes last. */
type Choices<Group, All> = Group extends readonly [...infer Before, infer Name]
  ? [Name, Exclude<All, Name>] | Choices<Before, All>
  : never;
