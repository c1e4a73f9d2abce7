import { type Cell, copyCell } from "../../records/cell.js";
import { positionsOf } from "../../groups/grouping.js";
import type { Row } from "../../records/row.js";
import { perShape, type Shape } from "../../records/shape.js";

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

  private readonly unpairedShape = perShape((shape) => {
    const fields = [...this.joinFields, ...this.otherFields(shape)];
    const newNames = new Map(fields.map(([name, old]) => [old, name]));
    return shape.arrange(
      shape.names.flatMap((old): Renaming[] => {
        const name = newNames.get(old);
        return name === undefined ? [] : [[name, old]];
      }),
    );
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

  otherFields({ names }: Shape): Renaming[] {
    return names
      .filter((name) => !this.on.includes(name) && (this.kept?.includes(name) ?? true))
      .map((name) => [this.prefix + name, name]);
  }
}

interface Plan {
  readonly shape: Shape;
  readonly copies: readonly {
    readonly from: number;
    readonly to: number;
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

  /** Takes the right row over. The values of the left one stand in `values` from `start` on. */
  pair(left: Shape, values: readonly Cell[], start: number, right: Row): Row {
    const { shape, copies } = this.planFor(left)(right.shape);
    right.shape = shape;
    for (const { from, to, isKey } of copies) {
      const value = values[start + from];
      // The right key has the same text, and is quicker to write. Only its type can differ.
      if (!isKey || value !== right.valueAt(to)) right.setAt(to, copyCell(value));
    }
    return right;
  }

  private plan(left: Shape, right: Shape): Plan {
    const fromLeft = new Map([...this.left.joinFields, ...this.left.otherFields(left)]);
    const fromRight = new Map(this.right.otherFields(right));
    const copied = [...fromLeft].filter(([name]) => !fromRight.has(name));

    let shape = right.arrange([...this.right.joinFields, ...fromRight]);
    for (const [name] of copied) shape = shape.with(name);
    shape = shape.select([...fromLeft.keys(), ...fromRight.keys()]);
    return {
      shape,
      copies: copied.map(([name, old]) => ({
        from: left.positionOf(old),
        to: shape.positionOf(name),
        isKey: this.rules.on.includes(name),
      })),
    };
  }
}
