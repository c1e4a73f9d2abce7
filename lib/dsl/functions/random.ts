import { float, int, isInt, isNumeric, toBigInt, toDouble } from "../../values/numbers.js";
import { refuse } from "../../values/operands.js";
import { require } from "../../packages.js";
import type { Random } from "../../values/random.js";
import { ErrorValue, type Value } from "../../values/value.js";
import type { FunctionContext, FunctionDefinition, Implementation } from "./definition.js";
import type * as Crypto from "node:crypto";

function random32(random: Random): number {
  return Math.floor(random() * 2 ** 32);
}

function withBadBounds(name: string, low: Value, high: Value): Value {
  if (low === undefined || low === null) return low;
  return high === undefined || high === null ? high : refuse(name, low, high);
}

function randomInt(random: Random, low: Value, high: Value): Value {
  if (!isNumeric(low) || !isNumeric(high) || !isInt(low) || !isInt(high)) {
    return withBadBounds("urandint", low, high);
  }
  const choices = toBigInt(high) - toBigInt(low) + 1n;
  if (choices <= 0n) return new ErrorValue("urandint needs the lower bound first");
  if (choices <= 2 ** 32) {
    return int(toBigInt(low) + BigInt(Math.floor(random() * Number(choices))));
  }
  // One double has too few bits to reach every int of a wide range.
  let bits = 0n;
  for (let word = 0; word < 3; word++) bits = (bits << 32n) | BigInt(random32(random));
  return int(toBigInt(low) + (bits % choices));
}

function randomFloat(random: Random, low: Value, high: Value): Value {
  if (!isNumeric(low) || !isNumeric(high)) return withBadBounds("urandrange", low, high);
  return float(toDouble(low) + random() * (toDouble(high) - toDouble(low)));
}

function randomElement(random: Random, array: Value): Value {
  if (!Array.isArray(array)) return refuse("urandelement", array);
  if (array.length === 0) return new ErrorValue("urandelement cannot use an empty array");
  return array[Math.floor(random() * array.length)];
}

function createUuid({ settings, random }: FunctionContext): Implementation {
  if (settings.seed === undefined) {
    const { randomUUID } = require("node:crypto") as typeof Crypto;
    return () => randomUUID();
  }
  return () =>
    "xxxxxxxx-xxxx-4xxx-vxxx-xxxxxxxxxxxx".replace(/[xv]/g, (place) =>
      Math.floor(place === "x" ? random() * 16 : 8 + random() * 4).toString(16),
    );
}

export const randomFunctions: FunctionDefinition[] = [
  {
    name: "urand",
    class: "math",
    arity: 0,
    help: "A random float from 0 up to, but not including, 1. A seed makes it repeat, like all random functions.",
    examples: [["floor(urand())", "0"]],
    create: (context) => () => float(context.random()),
  },
  {
    name: "urand32",
    class: "math",
    arity: 0,
    help: "A random int of 32 bits, from 0 to 4294967295.",
    examples: [["urand32() >> 32", "0"]],
    create: (context) => () => random32(context.random),
  },
  {
    name: "urandint",
    class: "math",
    arity: 2,
    help: "A random int from the first int to the second, both included.",
    examples: [["urandint(1, 6) <= 6", "true"]],
    create: (context) => (low, high) => randomInt(context.random, low, high),
  },
  {
    name: "urandrange",
    class: "math",
    arity: 2,
    help: "A random float from the first number up to, but not including, the second.",
    examples: [["floor(urandrange(4, 5))", "4"]],
    create: (context) => (low, high) => randomFloat(context.random, low, high),
  },
  {
    name: "urandelement",
    class: "math",
    arity: 1,
    help: "An element of an array, drawn at random.",
    examples: [['strlen(urandelement(["red", "tan"]))', "3"]],
    create: (context) => (array) => randomElement(context.random, array),
  },
  {
    name: "uuid",
    class: "string",
    arity: 0,
    isExtension: true,
    help: "A random UUID of version 4. It cannot be guessed, unless a seed makes it repeat.",
    examples: [["strlen(uuid())", "36"]],
    create: createUuid,
  },
];
