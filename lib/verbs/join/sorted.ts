import { excerpt, MillraceWarning } from "../../errors/millrace-error.js";
import { placeOf } from "../../records/origin.js";
import type { Row } from "../../records/row.js";
import type { Work } from "../../stream/step.js";
import type { VerbContext, VerbLogic } from "../../stream/verb.js";
import { compareText } from "../../values/ordering.js";
import type { LeftInput } from "./left-input.js";
import type { Pairing, Side } from "./pairing.js";

type Key = readonly string[];

/** Walks along both inputs, and holds only the left rows of one key. */
export function sortedJoin(left: LeftInput, pairing: Pairing, context: VerbContext): VerbLogic {
  const { paired, unpairedLeft, unpairedRight } = pairing.rules;
  const leftKeyOf = keyReader("left", pairing.left, context);
  const rightKeyOf = keyReader("right", pairing.right, context);
  let bucket: { readonly key: Key; readonly rows: Row[]; isPaired: boolean } | undefined;
  let batch: Row[] | undefined = [];
  let taken = 0;
  let hasBegun = false;

  function unpaired(rows: Row[]): Row[] {
    return unpairedLeft ? rows.map((row) => pairing.left.unpaired(row.fork())) : [];
  }

  /** Moves to the first run of left rows whose key `isFarEnough`, and gives up those before it. */
  function* advance(isFarEnough: (key: Key) => boolean): Work<Row> {
    if (bucket && !bucket.isPaired) yield* unpaired(bucket.rows);
    bucket = undefined;
    while (batch) {
      if (taken === batch.length) {
        batch = yield* left.read();
        taken = 0;
        continue;
      }
      const row = batch[taken];
      const key = leftKeyOf(row);
      if (key && bucket && compareKeys(key, bucket.key) !== 0) return;
      taken++;
      if (key && (bucket !== undefined || isFarEnough(key))) {
        (bucket ??= { key, rows: [], isPaired: false }).rows.push(row);
      } else if (unpairedLeft) {
        yield pairing.left.unpaired(row.fork());
      }
    }
  }

  return {
    *start() {
      batch = yield* left.read();
    },
    *row(row) {
      const key = rightKeyOf(row);
      if (key && !hasBegun) {
        hasBegun = true;
        yield* advance(() => true);
      }
      if (key && bucket && compareKeys(bucket.key, key) < 0) {
        yield* advance((leftKey) => compareKeys(leftKey, key) >= 0);
      }
      if (key && bucket && compareKeys(bucket.key, key) === 0) {
        bucket.isPaired = true;
        for (const partner of paired ? bucket.rows : []) {
          const right = partner === bucket.rows.at(-1) ? row : row.fork();
          yield pairing.pair(partner.shape, partner.allCells(), 0, right);
        }
      } else if (unpairedRight) {
        yield pairing.right.unpaired(row);
      }
    },
    // The rest is read even if it is not wanted, since it may be out of order.
    end: () => advance(() => false),
    holdsUntilEnd: unpairedLeft,
    close: () => left.close(),
  };
}

/** Gives the keys of one input's rows, and warns the first time that they go down. */
function keyReader(name: string, side: Side, context: VerbContext): (row: Row) => Key | undefined {
  let previous: Key | undefined;
  let hasWarned = false;
  return (row) => {
    const key = side.keyPositions(row)?.map((position) => row.textAt(position));
    if (key && previous && !hasWarned && compareKeys(key, previous) < 0) {
      hasWarned = true;
      const [now, before] = [key, previous].map((texts) => excerpt(texts.join(",")));
      const reason = `join: the ${name} input is not sorted as text, so pairs may be lost: ${now} comes after ${before}`;
      const hint = "Sort both inputs with sort -f, or leave out -s (sorted).";
      context.warn(new MillraceWarning("OUT_OF_ORDER", reason, { ...placeOf(row), hint }));
    }
    previous = key ?? previous;
    return key;
  };
}

function compareKeys(a: Key, b: Key): number {
  for (let part = 0; part < a.length; part++) {
    const order = compareText(a[part], b[part]);
    if (order !== 0) return order;
  }
  return 0;
}
