// flow-types.spec.js compiles this file. It has ways of using the types that were possible before
// there was `flow`, and that the signatures for `flow` must not disturb.
import { PassThrough } from "node:stream";
import { pipeline } from "node:stream/promises";
import * as m from "millrace";

interface Order {
  id: number;
}
declare const names: string[];

// Explicit type arguments, and those that come from the context.
export const explicit: Order[] = await m.cut<Order>({ fields: ["anything"] }).toArray();
export const expected: m.RecordTransform<Order> = m.head({ count: 1 });
export const mapped: string[] = await m.map<Order, string>((order) => String(order.id)).toArray();
export const filtered: Order[] = await m.filter((order: Order) => order.id > 1).toArray();
m.map((order: Order) => order.id);
m.map((record) => record.anything);
m.filter<Order>((order) => order.id > 1);
m.filter<Order>("true");
export const loose: any = m.cut<any>({ fields: names });
export const untyped: any = m.head();

export function generic<T>(): m.RecordTransform<T>[] {
  return [m.head<T>(), m.tac(), m.sort({ by: names })];
}

// Pipes, and lists of stages that grow.
let stream = m.readFiles<Order>("a.csv").pipe(m.head());
stream = stream.pipe(m.cut({ fields: ["other"] })).pipe(m.put("$x = 1"));
(await stream.toArray())[0].anything;
const stages = [m.head()];
stages.push(m.count(), m.filter("true"), m.readCsv(), m.chain("cat"));
await pipeline([m.readFiles("a.csv"), ...stages, new PassThrough({ objectMode: true })]);
await pipeline(m.readFiles("a.csv"), m.cut({ regex: /a/ }), m.writeCsv(), process.stdout);

// Verbs as values, and types that are taken from them.
m.windowed({ count: 1 }, m.cat);
const makers: (() => m.RecordTransform)[] = [m.head, m.tac, m.count];
makers.map((make) => make());
const options: Parameters<typeof m.cut>[0] = { fields: names, ordered: true };
const made: ReturnType<typeof m.cut> = m.cut(options);
const common: m.StageOptions = { infer: false };
m.head(common).pipe(made);
m.head({ ...common, count: undefined });
m.head(undefined);
m.reshape({ toWide: { key: "k", value: "v" } });
m.stats1({ accumulators: ["sum"], regex: /a/, groupByRegex: /b/, window: 3 });
(names.length > 0 ? m.head : m.tail)({ count: 1 });
