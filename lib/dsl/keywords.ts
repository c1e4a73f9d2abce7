// The words that the language reserves. The lexer and `help keyword` both go by this list.

export interface Keyword {
  readonly name: string;
  readonly help: string;
  /** A whole program that uses it. */
  readonly example: string;
}

function keyword(name: string, help: string, example: string): Keyword {
  return { name, help, example };
}

const STATEMENTS = [
  keyword("all", "Stands for @* after emit, emitp and unset.", "@n += 1; end { emit all }"),
  keyword("begin", "Runs a block before the first record.", "begin { @n = 0 } @n += 1"),
  keyword("break", "Leaves the loop.", 'for (k, v in $*) { if (v == "") { break } print k }'),
  keyword("call", "Runs a subroutine.", "subr show(x) { print x } call show($id)"),
  keyword(
    "continue",
    "Goes on with the next round of the loop.",
    'for (k, v in $*) { if (v == "") { continue } print k }',
  ),
  keyword(
    "do",
    "Runs a block once, and again while a condition holds.",
    "do { $quantity /= 2 } while ($quantity > 1)",
  ),
  keyword(
    "elif",
    "Tests another condition when those before it were false.",
    'if ($rate > 9) { $band = "high" } elif ($rate > 3) { $band = "middle" }',
  ),
  keyword(
    "else",
    "Runs a block when no condition before it was true.",
    'if ($rate > 9) { $band = "high" } else { $band = "low" }',
  ),
  keyword("end", "Runs a block after the last record.", "@n += 1; end { emit @n }"),
  keyword("filter", "In put, drops the record unless a condition is true.", "filter $rate > 3"),
  keyword(
    "for",
    "Loops over keys or elements, for (k in m); over pairs, for (k, v in m); over nested maps, for ((a, b), v in m); or as in C, for (i = 0; i < 3; i += 1).",
    'for (k, v in $*) { print k . "=" . v }',
  ),
  keyword(
    "func",
    "Defines a function, or without a name gives one as a value. Arguments are passed by value.",
    "func twice(num x): num { return 2 * x } $rate = twice($rate)",
  ),
  keyword("if", "Runs a block when a condition is true.", 'if ($rate > 9) { $band = "high" }'),
  keyword("in", "Stands before what a for loop goes through.", "for (k in $*) { print k }"),
  keyword(
    "return",
    "Leaves a function with a value, or a subroutine without one. A function that ends without it gives absent.",
    "func half(x) { return x / 2 } $rate = half($rate)",
  ),
  keyword("subr", "Defines a subroutine.", "subr show(x) { print x } call show($id)"),
  keyword("unset", "Removes fields, variables, or entries of maps and arrays.", "unset $placed"),
  keyword(
    "while",
    "Runs a block for as long as a condition holds.",
    "while ($quantity > 1) { $quantity /= 2 }",
  ),
];

const OUTPUT = [
  keyword(
    "dump",
    "Prints values as JSON, or all @-variables if none is given. It can be redirected as print can.",
    "@last = $*; end { dump }",
  ),
  keyword("edump", "Like dump, to standard error.", "@last = $*; end { edump }"),
  keyword(
    "emit",
    "Makes records of a variable or a map. Each name after it takes the keys of one level as a field. Several variables in parentheses go side by side. It can be redirected as tee can.",
    '@sum[$shape] += $quantity; end { emit @sum, "shape" }',
  ),
  keyword("emit1", "Makes one record of a map, as it is.", 'emit1 {"id": $id, "nr": NR}'),
  keyword(
    "emitf",
    "Makes one record with a field for each variable. It can be redirected as tee can.",
    "@n += 1; @sum += $quantity; end { emitf @n, @sum }",
  ),
  keyword(
    "emitp",
    "Like emit, but the name of the variable stays in front of its keys, as in sum.square.",
    "@sum[$shape] += $quantity; end { emitp @sum }",
  ),
  keyword("eprint", "Like print, to standard error.", 'eprint "at record", NR'),
  keyword("eprintn", "Like printn, to standard error.", 'eprintn "."'),
  keyword(
    "print",
    "Prints values, with spaces between them, and a line end. With > it writes to a file, with >> it appends, and with | it feeds a command.",
    'print > $shape . ".txt", $id, $color',
  ),
  keyword("printn", "Like print, without the line end.", 'printn "."'),
  keyword("stderr", "Standard error, as the target of a redirect.", "tee > stderr, $*"),
  keyword("stdout", "Standard output, as the target of a redirect.", "tee > stdout, $*"),
  keyword(
    "tee",
    "Writes the record to a file with >, appends it with >>, or feeds it to a command with |. A target is opened once, and written in the output format.",
    'tee > $shape . ".csv", $*',
  ),
];

export const TYPES = [
  keyword("arr", "Declares an array.", "arr pair = [$id, $rate]"),
  keyword("bool", "Declares a boolean.", "bool isLarge = $quantity > 50"),
  keyword("float", "Declares a float. An int does not fit.", "float share = 0.5"),
  keyword("funct", "Declares a function as a value.", "funct twice = func(x) { return 2 * x }"),
  keyword("int", "Declares an int.", "int count = 0"),
  keyword("map", "Declares a map.", "map copy = $*"),
  keyword("num", "Declares an int or a float.", "num cost = $quantity * $rate"),
  keyword("str", "Declares a string.", "str label = $color . $shape"),
  keyword(
    "var",
    "Declares a local variable in this block. It takes any value but an error or absent.",
    "var cost = $rate",
  ),
];

export const LITERALS = [
  keyword("false", "The boolean false.", "$paid = false"),
  keyword("true", "The boolean true.", "$paid = true"),
  keyword("null", "JSON's null.", "$note = null"),
  keyword("Inf", "Infinity.", "$limit = Inf"),
  keyword("NaN", "The float that is not a number.", "$ratio = NaN"),
  keyword("M_E", "The base of the natural logarithm. E works too.", "$growth = M_E ** $rate"),
  keyword("M_PI", "The number pi. PI works too.", "$area = M_PI * $rate ** 2"),
];

export const CONTEXT_VARIABLES = [
  keyword(
    "ENV",
    "The environment variables, as a map that can be changed. One that is not set is empty.",
    '$u = ENV["USER"]',
  ),
  keyword("FILENAME", "The name of the file that the record came from.", "$file = FILENAME"),
  keyword("FILENUM", "The number of that file, from 1.", "$file = FILENUM"),
  keyword("FLATSEP", "What joins the keys of a flattened value.", "$separator = FLATSEP"),
  keyword("FNR", "The number of the record in its file, from 1.", "filter FNR == 1"),
  keyword("IFS", "The field separator of the input.", "$separator = IFS"),
  keyword("IPS", "What stands between a name and its value in the input.", "$separator = IPS"),
  keyword("IRS", "The record separator of the input.", "$separator = IRS"),
  keyword("NF", "The number of fields that the record has at this moment.", "$fields = NF"),
  keyword("NR", "The number of the record in all the input, from 1.", "filter NR % 2 == 1"),
  keyword("OFS", "The field separator of the output.", "print $id . OFS . $rate"),
  keyword("OPS", "What stands between a name and its value in the output.", "print OPS"),
  keyword("ORS", "The record separator of the output.", "printn $id . ORS"),
];

export const KEYWORDS: readonly Keyword[] = [
  ...STATEMENTS,
  ...OUTPUT,
  ...TYPES,
  ...LITERALS,
  ...CONTEXT_VARIABLES,
];

export function namesOf(keywords: readonly Keyword[]): ReadonlySet<string> {
  return new Set(keywords.map(({ name }) => name));
}
