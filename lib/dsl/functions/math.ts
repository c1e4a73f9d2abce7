import { erf, erfc, normalCdf, normalQuantile } from "../../stats/normal.js";
import { float, isNumeric, toDouble } from "../../values/numbers.js";
import { ABSENT_IS_ZERO, refuse, withNonNumber, withOneNonNumber } from "../../values/operands.js";
import type { Value } from "../../values/value.js";
import type { FunctionDefinition } from "./definition.js";

/** A function from one number to a float. */
function real(
  name: string,
  compute: (x: number) => number,
  help: string,
  example: readonly [string, string],
): FunctionDefinition {
  return {
    name,
    class: "math",
    arity: 1,
    help,
    examples: [example],
    call: (x) => (isNumeric(x) ? float(compute(toDouble(x))) : withOneNonNumber(name, x)),
  };
}

/**
 * It is exact for powers of ten. Other results are computed as Miller does, to agree in the last
 * digit.
 */
function log10(x: number): number {
  const power = Math.log(x) * Math.LOG10E;
  const whole = Math.round(power);
  return Math.abs(power - whole) < 1e-9 && Math.log10(x) === whole ? whole : power;
}

function inverseNormal(chance: number): number {
  return chance <= 0 || chance >= 1 ? 0 : normalQuantile(chance);
}

function atan2(y: Value, x: Value): Value {
  if (!isNumeric(y) || !isNumeric(x)) return withNonNumber("atan2", y, x, ABSENT_IS_ZERO);
  return float(Math.atan2(toDouble(y), toDouble(x)));
}

function logisticFit(...args: Value[]): Value {
  for (const argument of args) {
    if (argument === undefined || argument === null) return argument;
  }
  if (!args.every(isNumeric)) return refuse("logifit", ...args);
  const [x, slope, intercept] = args.map(toDouble);
  return float(1 / (1 + Math.exp(-slope * x - intercept)));
}

export const mathFunctions: FunctionDefinition[] = [
  real("sqrt", Math.sqrt, "The square root.", ["sqrt(2.25)", "1.5"]),
  real("cbrt", Math.cbrt, "The cube root.", ["cbrt(27)", "3"]),
  real("exp", Math.exp, "e to the power of a number.", ["exp(0)", "1"]),
  real("expm1", Math.expm1, "`exp(x) - 1`, accurate also near zero.", ["expm1(0)", "0"]),
  real("log", Math.log, "The logarithm to the base e.", ["log(M_E)", "1"]),
  real("log10", log10, "The logarithm to the base 10.", ["log10(1000)", "3"]),
  real("log1p", Math.log1p, "`log(1 + x)`, accurate also near zero.", ["log1p(0)", "0"]),
  real("sin", Math.sin, "The sine of an angle in radians.", ["sin(M_PI / 2)", "1"]),
  real("cos", Math.cos, "The cosine of an angle in radians.", ["cos(M_PI)", "-1"]),
  real("tan", Math.tan, "The tangent of an angle in radians.", ["tan(0)", "0"]),
  real("asin", Math.asin, "The angle, in radians, with this sine.", ["asin(1) / M_PI", "0.5"]),
  real("acos", Math.acos, "The angle, in radians, with this cosine.", ["acos(-1) / M_PI", "1"]),
  real("atan", Math.atan, "The angle, in radians, with this tangent.", ["atan(1) / M_PI", "0.25"]),
  real("sinh", Math.sinh, "The hyperbolic sine.", ["sinh(0)", "0"]),
  real("cosh", Math.cosh, "The hyperbolic cosine.", ["cosh(0)", "1"]),
  real("tanh", Math.tanh, "The hyperbolic tangent.", ["tanh(100)", "1"]),
  real("asinh", Math.asinh, "The inverse of `sinh`.", ["asinh(0)", "0"]),
  real("acosh", Math.acosh, "The inverse of `cosh`.", ["acosh(1)", "0"]),
  real("atanh", Math.atanh, "The inverse of `tanh`.", ["atanh(0)", "0"]),
  real("erf", erf, "Gauss's error function.", ['fmtnum(erf(1), "%.4f")', "0.8427"]),
  real("erfc", erfc, "`1 - erf(x)`, accurate also for large numbers.", ["erfc(0)", "1"]),
  real("qnorm", normalCdf, "The chance that a standard normal variable is at most this number.", [
    "qnorm(0)",
    "0.5",
  ]),
  real("invqnorm", inverseNormal, "The inverse of `qnorm`. It is 0 unless between 0 and 1.", [
    'fmtnum(invqnorm(0.975), "%.2f")',
    "1.96",
  ]),
  {
    name: "atan2",
    class: "math",
    arity: 2,
    help: "`atan2(y, x)` is the angle, in radians, from the x axis to the point (x, y).",
    examples: [["atan2(1, -1) / M_PI", "0.75"]],
    call: atan2,
  },
  {
    name: "logifit",
    class: "math",
    arity: 3,
    help: "`logifit(x, m, b)` is the logistic curve with slope `m` and intercept `b` at `x`.",
    examples: [["logifit(2, 1.5, -3)", "0.5"]],
    call: logisticFit,
  },
];
