// Checks that an order has the form which its type promises.
import { badOption } from "../../../errors/millrace-error.js";
import { LONGEST_OPENING } from "../../worker/openings.js";
import type { Order } from "../messages.js";

const LAST_KINDS: readonly unknown[] = ["merge", "reduce", "write"];

/** Options and settings are left to the checks of their own tables. */
export function checkForm(order: Order): void {
  const { task, plan, verbFiles } = order;
  const { file, range } = task;
  const counts = {
    skip: order.skip,
    window: order.window,
    index: task.index,
    batchesPerSegment: task.batchesPerSegment,
    number: file.number,
    start: range ? range.start : 0,
    end: range?.end ?? 0,
    opening: range ? range.opening.length : 0,
  };
  const texts = {
    systemZone: order.systemZone,
    carries: task.carries,
    name: file.name,
    delimiter: range ? range.opening.delimiter : "\n",
  };
  for (const [name, value] of Object.entries(counts)) {
    expect(name, Number.isSafeInteger(value) && value >= 0);
  }
  for (const [name, value] of Object.entries<unknown>(texts)) {
    expect(name, typeof value === "string" && value !== "");
  }
  // The opening is read into memory in one piece.
  expect("opening", counts.opening <= 2 * LONGEST_OPENING);
  expect("verbs", Array.isArray(plan.verbs));
  expect("verbFiles", Array.isArray(verbFiles));
  expect("kind", !plan.last || LAST_KINDS.includes(plan.last.kind));
}

function expect(name: string, isRight: boolean): void {
  if (!isRight) throw badOption(`it is malformed: "${name}" has a wrong value`);
}
