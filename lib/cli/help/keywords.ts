// The keywords of the expression language. Each example is a program for `put` on fixtures/orders.csv.

export type Keyword = readonly [name: string, help: string, example: string];

const REDIRECTS =
  "With > or >> and a file name, or with | and a command, the output goes there instead.";

const declares = (what: string): string =>
  `Declares a variable of the enclosing block, a parameter or a result that may hold ${what}.`;

export const KEYWORDS: readonly Keyword[] = [
  [
    "all",
    "Stands for all @-variables after emit, emitp and unset, as @* does.",
    "@last = $id; end { emit all }",
  ],
  ["any", declares("anything"), "any found = $missing"],
  ["arr", declares("only an array"), "arr pair = [$color, $shape]"],
  ["begin", "Starts a block that runs before the first record.", "begin { @total = 0 }"],
  ["bool", declares("only true or false"), "bool large = $quantity > 20"],
  ["break", "Leaves the innermost loop.", "for (k, v in $*) { if (is_empty(v)) { break } }"],
  ["call", "Runs a subroutine.", "subr show(x) { print x } call show($id)"],
  [
    "continue",
    "Goes on with the next round of the innermost loop.",
    "for (k, v in $*) { if (is_numeric(v)) { continue } $[k] = toupper(v) }",
  ],
  [
    "do",
    "Starts a loop whose condition is tested after each round.",
    "do { $rate *= 2 } while ($rate < 10)",
  ],
  [
    "dump",
    `Prints a value as JSON, or all @-variables if none is named. ${REDIRECTS}`,
    "@count[$shape] += 1; end { dump @count }",
  ],
  ["edump", "Like dump, to standard error.", "@count[$shape] += 1; end { edump }"],
  [
    "elif",
    "Tests another condition when those before it were false.",
    'if ($rate > 8) { $tier = "high" } elif ($rate > 4) { $tier = "mid" }',
  ],
  [
    "else",
    "Starts the block that runs when no condition before it held.",
    'if ($rate > 8) { $tier = "high" } else { $tier = "low" }',
  ],
  [
    "emit",
    `Makes records of a map. Names after it split the outer levels of the map into fields. ${REDIRECTS}`,
    '@sum[$shape] += $rate; end { emit @sum, "shape" }',
  ],
  [
    "emit1",
    "Makes a record of any expression that gives a map. It takes neither names nor a redirect.",
    'emit1 {"id": $id}',
  ],
  [
    "emitf",
    `Makes one record of several @-variables, each under its name. ${REDIRECTS}`,
    "@count += 1; @sum += $rate; end { emitf @count, @sum }",
  ],
  [
    "emitp",
    "Like emit, but the names of the fields start with that of the variable.",
    "@sum[$shape] += $rate; end { emitp @sum }",
  ],
  ["end", "Starts a block that runs after the last record.", "@count += 1; end { print @count }"],
  ["eprint", "Like print, to standard error.", 'eprint "order " . $id'],
  ["eprintn", "Like printn, to standard error.", 'eprintn "."'],
  ["false", "The boolean that does not hold.", "$shipped = false"],
  ["filter", "In put, drops the record unless the condition holds.", "filter $quantity > 20"],
  ["float", declares("only a float"), "float half = $id * 0.5"],
  [
    "for",
    "Loops over the elements of an array, the keys or pairs of a map, or with start, test and step as in C.",
    "for (k, v in $*) { $[k] = string(v) }",
  ],
  [
    "func",
    "Defines a function or, without a name, makes one as a value.",
    "func twice(x) { return 2 * x } $rate = twice($rate)",
  ],
  [
    "funct",
    declares("only a function"),
    "funct up = func(s) { return toupper(s) }; $color = up($color)",
  ],
  [
    "if",
    "Runs a block when a condition holds. The braces cannot be left out.",
    'if ($color == "red") { $urgent = true }',
  ],
  [
    "in",
    "Stands between the variables of a for loop and what it goes through.",
    "for (n in [1, 2, 3]) { $rate += n }",
  ],
  ["int", declares("only an int"), "int following = $id + 1"],
  ["map", declares("only a map"), 'map sizes = {"square": 4}'],
  ["num", declares("an int or a float"), "num tax = $rate * 0.2"],
  ["print", `Prints values and a line end. ${REDIRECTS}`, 'print "order " . $id'],
  ["printn", "Like print, without the line end.", 'printn $id . " "'],
  [
    "return",
    "Leaves a function with its result, or a subroutine. Without a value, the result is absent.",
    "func twice(x) { return 2 * x } $rate = twice($rate)",
  ],
  ["stderr", "After >, stands for standard error.", "print > stderr, $id"],
  ["stdout", "After >, stands for standard output.", "tee > stdout, $*"],
  ["str", declares("only a string"), "str label = $color . $shape"],
  [
    "subr",
    "Defines a subroutine, which has no result and is run by call.",
    "subr show(x) { print x } call show($id)",
  ],
  [
    "tee",
    "Writes the record to a file, after > or >>, or to a command, after |. Each name or command is opened once.",
    'tee > $shape . ".csv", $*',
  ],
  ["true", "The boolean that holds.", "$shipped = true"],
  ["unset", "Removes fields, variables or elements of them.", "unset $placed, $rate"],
  ["var", "Declares a variable of the enclosing block, of no fixed type.", "var label = $color"],
  [
    "while",
    "Repeats a block for as long as a condition holds.",
    "while ($rate < 10) { $rate *= 2 }",
  ],
  [
    "ENV",
    "The environment variables, as a map that can also be assigned to.",
    '$home = ENV["HOME"]',
  ],
  ["FILENAME", "The name of the file that the record came from.", "$source = FILENAME"],
  [
    "FILENUM",
    "The number of the file that the record came from, counted from 1.",
    "$source = FILENUM",
  ],
  ["FNR", "The number of the record in its file, counted from 1.", "filter FNR <= 2"],
  ["IFS", "What stands between the fields of the input.", "$both = $color . IFS . $shape"],
  ["IPS", "What stands between a name and its value in the input.", "$separator = IPS"],
  ["IRS", "What ends a record of the input.", "$separator = IRS"],
  ["M_E", "The base of the natural logarithm, 2.718...", "$growth = M_E ** $rate"],
  ["M_PI", "The number pi, 3.141...", "$area = M_PI * $rate ** 2"],
  ["NF", "The number of fields that the record has at this moment.", "$width = NF"],
  ["NR", "The number of the record in all the input, counted from 1.", "filter NR % 2 == 0"],
  ["OFS", "What stands between the fields of the output.", "print $color . OFS . $shape"],
  ["OPS", "What stands between a name and its value in the output.", "$separator = OPS"],
  ["ORS", "What ends a record of the output.", "printn $id . ORS"],
];
