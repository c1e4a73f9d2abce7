import { type Cell, forkCell } from "../../records/cell.js";
import { positionsOf } from "../../groups/grouping.js";
import type { Row } from "../../records/row.js";
import { perShape, type Shape } from "../../records/shape.js";
import type { Work } from "../../stream/step.js";
import type { Outcome } from "../../stream/verb.js";
import { Numeral } from "../../values/value.js";

export interface JoinRules {
  readonly on: readonly string[];
  readonly leftOn: readonly string[];
  readonly rightOn: readonly string[];
  readonly leftFields: readonly string[] | undefined;
  readonly leftPrefix: string;
  readonly rightPrefix: string;
  readonly paired: boolean;
  readonly unpairedLeft: boolean;
  readonly unpairedRight: boolean;
  readonly ignoreEmpty: boolean;
}

/** A field's name in the output, and in its input. */
type Renaming = readonly [name: string, oldName: string];

/** What join does with the rows of one of its inputs. */
export class Side {
  readonly joinFields: readonly Renaming[];
  private readonly positionsIn: (shape: Shape) => number[] | undefined;

  /** A renaming that would give two fields one name, and so lose a value, is left undone. */
  private readonly unpairedShape = perShape((shape) => {
    const others = this.otherFields(shape);
    const keys = this.on.map((name): Renaming => [name, name]);
    const choices = [this.joinFields, keys].map((fields) => renamed(shape, [...fields, ...others]));
    const wanted = this.wantedShape(shape);
    return choices.find(({ size }) => size === wanted.size) ?? wanted;
  });

  private readonly wantedShape = perShape((shape) => {
    const isWanted = (name: string): boolean => this.on.includes(name) || this.isKept(name);
    return shape.names.every(isWanted) ? shape : shape.select(shape.names.filter(isWanted));
  });

  constructor(
    outputNames: readonly string[],
    private readonly on: readonly string[],
    private readonly prefix: string,
    private readonly ignoresEmpty: boolean,
    private readonly kept?: readonly string[],
  ) {
    this.joinFields = outputNames.map((name, index) => [name, on[index]]);
    this.positionsIn = positionsOf(on);
  }

  /** Where the join fields are, or nothing if the row cannot be paired. */
  keyPositions(row: Row): number[] | undefined {
    const positions = this.positionsIn(row.shape);
    if (this.ignoresEmpty && positions?.some((at) => row.textAt(at) === "")) return undefined;
    return positions;
  }

  /** The row as it comes out when it has no partner. */
  unpaired(row: Row): Row {
    row.shape = this.unpairedShape(row.shape);
    return row;
  }

  /** Cuts the fields that would not be in the output, before the row is kept. */
  dropUnwanted(row: Row): void {
    row.shape = this.wantedShape(row.shape);
  }

  otherFields({ names }: Shape): Renaming[] {
    return names
      .filter((name) => !this.on.includes(name) && this.isKept(name))
      .map((name) => [this.prefix + name, name]);
  }

  private isKept(name: string): boolean {
    return this.kept?.includes(name) ?? true;
  }
}

/** Only these fields, by their new names, each in the place that it had. */
function renamed(shape: Shape, fields: readonly Renaming[]): Shape {
  const newNames = new Map(fields.map(([name, old]) => [old, name]));
  return shape.arrange(
    shape.names.flatMap((old): Renaming[] => {
      const name = newNames.get(old);
      return name === undefined ? [] : [[name, old]];
    }),
  );
}

/** Finds the partners of the right rows. All the left rows that have a key come first. */
export interface Matcher {
  addLeft(row: Row, keyPositions: readonly number[]): void;
  lookAhead?(items: readonly (Row | string)[]): void;
  addRight(row: Row): Outcome;
  end(): Work<Row>;
  close(): void;
}

interface Plan {
  readonly shape: Shape;
  readonly copies: readonly {
    readonly from: number;
    readonly to: number;
    /** The right row has a join field there already, with the same text. */
    readonly isKey: boolean;
  }[];
}

/** Makes pairs. A pair is the right row, whose fields stay unread, with the left values added. */
export class Pairing {
  readonly left: Side;
  readonly right: Side;
  private readonly planFor = perShape((left) => perShape((right) => this.plan(left, right)));

  constructor(readonly rules: JoinRules) {
    const { on, ignoreEmpty } = rules;
    this.left = new Side(on, rules.leftOn, rules.leftPrefix, ignoreEmpty, rules.leftFields);
    this.right = new Side(on, rules.rightOn, rules.rightPrefix, ignoreEmpty);
  }

  /**
   * Takes the right row over. The values of the left one stand in `values` from `start` on.
   * `keysAgree` says that the join fields of the two are known to have the same types.
   */
  pair(left: Shape, values: readonly Cell[], start: number, right: Row, keysAgree = false): Row {
    const { shape, copies } = this.planFor(left)(right.shape);
    right.shape = shape;
    for (const { from, to, isKey } of copies) {
      // The right key has the same text, and is quicker to write. Only its type can differ.
      if (isKey && (keysAgree || isSameValue(values[start + from], right.cellAt(to)))) continue;
      right.setAt(to, forkCell(values[start + from]));
    }
    return right;
  }

  private plan(left: Shape, right: Shape): Plan {
    const { leftOn, rightOn } = this.rules;
    const fromLeft = new Map([...this.left.joinFields, ...this.left.otherFields(left)]);
    const fromRight = new Map(this.right.otherFields(right));
    const copied = [...fromLeft].filter(([name]) => !fromRight.has(name));
    // A right field that is named twice gives its cell only to the first of the two join fields.
    const inPlace = new Map(
      this.right.joinFields.filter(([, old], at) => rightOn.indexOf(old) === at),
    );

    let shape = right.arrange([...inPlace, ...fromRight]);
    for (const [name] of copied) shape = shape.with(name);
    shape = shape.select([...fromLeft.keys(), ...fromRight.keys()]);
    return {
      shape,
      copies: copied.map(([name, old]) => ({
        from: left.positionOf(old),
        to: shape.positionOf(name),
        isKey: rightOn.some((key, at) => key === inPlace.get(name) && leftOn[at] === old),
      })),
    };
  }
}

/** For cells that have the same text. */
function isSameValue(a: Cell, b: Cell): boolean {
  if (!(a instanceof Numeral && b instanceof Numeral)) return a === b;
  return a.value === b.value && a.isFloat === b.isFloat && a.isString === b.isString;
}
