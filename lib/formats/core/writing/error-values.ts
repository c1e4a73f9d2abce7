// What a writer says of the error values that it is given.
import { excerpt, MillraceError, MillraceWarning } from "../../../errors/millrace-error.js";
import { placeOf } from "../../../records/origin.js";
import type { Row } from "../../../records/row.js";
import type { Host } from "../../../stream/step.js";
import { errorIn } from "../../../values/value.js";

const HINT = "To stop at the first error, use -x (failOnError). In put, is_error tests for one.";

/** Warns of the first error value in each field, or throws for it, and counts them all. */
export class ErrorValueCheck {
  /** How many fields have been written with an error value. */
  count = 0;

  constructor(
    private readonly failOnError: boolean,
    private readonly host: Pick<Host, "warnOnce">,
  ) {}

  check(row: Row): void {
    for (let position = 0; position < row.size; position++) {
      // No input holds error values, so untouched fields need not be parsed.
      const error = row.sourceFieldAt(position) < 0 ? errorIn(row.valueAt(position)) : undefined;
      if (!error) continue;
      const field = row.shape.nameAt(position);
      const reason = `the field ${excerpt(field)} holds an error: ${error.reason}`;
      const details = { ...placeOf(row), field, cause: error.error };
      if (this.failOnError) throw new MillraceError("BAD_VALUE", reason, details);
      this.count++;
      this.host.warnOnce(
        `error value: ${field}`,
        () => new MillraceWarning("BAD_VALUE", reason, { ...details, hint: HINT }),
      );
    }
  }

  /** Gives the count at the end, unless the first warning has said it all. */
  warnOfCount(): void {
    if (this.count < 2) return;
    const reason = `${this.count} values in the output are errors`;
    this.host.warnOnce("error values", () => new MillraceWarning("BAD_VALUE", reason));
  }
}
