import { positionsOf } from "../groups/grouping.js";
import { Row } from "../records/row.js";
import * as type from "../options/option-types.js";
import { verb } from "../stream/verb.js";
import { float, isNumeric, toDouble } from "../values/numbers.js";
import { compareNumbers } from "../values/ordering.js";
import { isEmpty } from "../values/value.js";
import { badField, numberReader } from "./shared/field-numbers.js";

/** What happened at one time. */
interface Exits {
  events: number;
  censored: number;
}

export const surv = verb({
  name: "surv",
  summary:
    "Gives the Kaplan-Meier survival curve: the share that is still without an event, at each time that had one and at the last time. Records without a duration or a status are left out.",
  example: "put '$done = $rate > 4' then surv -d quantity -s done",
  holds: "the distinct durations",
  options: {
    duration: {
      type: type.field,
      flag: "-d",
      required: true,
      help: "The field with the time until the event, or until watching ended.",
    },
    status: {
      type: type.field,
      flag: "-s",
      required: true,
      help: "The field that is 1 or true if the event came, and 0 or false if watching ended first.",
    },
  },
  splits: () => "merge",
  create({ duration, status }, context) {
    const positionsIn = positionsOf([duration, status]);
    const numberAt = numberReader("surv", context);
    const exitsByTime = new Map<number, Exits>();
    let atRisk = 0;
    const add = (time: number, events: number, censored: number): void => {
      let exits = exitsByTime.get(time);
      if (!exits) exitsByTime.set(time, (exits = { events: 0, censored: 0 }));
      exits.events += events;
      exits.censored += censored;
      atRisk += events + censored;
    };
    return {
      row(row) {
        const positions = positionsIn(row.shape);
        if (!positions || isEmpty(row.valueAt(positions[1]))) return;
        const number = numberAt(row, positions[0]);
        if (number === undefined) return;
        const events = Number(isEvent(row, positions[1]));
        add(toDouble(number), events, 1 - events);
      },
      takePartial() {
        const triples = [...exitsByTime].flatMap(([time, { events, censored }]) => [
          time,
          events,
          censored,
        ]);
        exitsByTime.clear();
        atRisk = 0;
        return Float64Array.from(triples);
      },
      mergePartial(partial) {
        const triples = partial as Float64Array;
        for (let at = 0; at < triples.length; at += 3) {
          add(triples[at], triples[at + 1], triples[at + 2]);
        }
      },
      *end() {
        let survival = 1;
        const inOrder = [...exitsByTime].sort(([a], [b]) => compareNumbers(a, b));
        for (const [time, { events, censored }] of inOrder) {
          survival *= 1 - events / atRisk;
          atRisk -= events + censored;
          if (events === 0 && atRisk > 0) continue;
          yield Row.from([
            ["time", float(time)],
            ["survival", float(survival)],
          ]);
        }
      },
    };
  },
});

function isEvent(row: Row, position: number): boolean {
  const value = row.valueAt(position);
  const status = isNumeric(value) ? toDouble(value) : row.textAt(position);
  if (status === 1 || status === "true") return true;
  if (status === 0 || status === "false") return false;
  throw badField("surv", row, position, "0, 1, true or false");
}
