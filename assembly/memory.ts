// Where everything lies in the kernel's memory. Nothing is allocated: each area has room for the
// worst case. The text comes first, so that a position in it is also its address.

/** Loops read and write whole vectors, so they may go this far past the end of an area. */
export const PADDING: i32 = 128;

/** The most bytes that are scanned at once. */
export const MAX_INPUT: i32 = 128 << 10;

/** The input is followed by zeros, and then by the text of the fields that had escapes. */
export const MAX_TEXT: i32 = 2 * (MAX_INPUT + PADDING);

export const MAX_FIELDS: i32 = MAX_INPUT + PADDING;
export const MAX_RECORDS: i32 = MAX_FIELDS / 2;

/** The start and the end of each field. The start is complemented if the field cannot be copied. */
export const BOUNDS: i32 = MAX_TEXT + PADDING;

/** The start and the end of each field's name, in formats that spell them out. */
export const NAMES: i32 = BOUNDS + 8 * MAX_FIELDS;

/** For each record: its start, its end, the line ends before it, and its first field. */
export const RECORDS: i32 = NAMES + 8 * MAX_FIELDS;

/** The numbers of the records whose names are not those of the record before. */
export const NEW_NAMES: i32 = RECORDS + 16 * MAX_RECORDS;

/** The positions of the separators, quotes and line ends. */
export const DELIMITERS: i32 = NEW_NAMES + 4 * MAX_RECORDS;

/** See scanning/json-template.ts. */
export const TEMPLATE: i32 = DELIMITERS + 4 * MAX_FIELDS;
export const MAX_PLACEHOLDERS: i32 = 1024;

/** How rows are to be printed; see printing/layout.ts. */
export const LAYOUT: i32 = TEMPLATE + 16 * (MAX_PLACEHOLDERS + 1);
export const MAX_LAYOUT: i32 = 64 << 10;

/** The first field of each row to print. */
export const ROWS: i32 = LAYOUT + MAX_LAYOUT + PADDING;
export const MAX_ROWS: i32 = 4096;

/** The values that were assigned to those rows, and the text of those that are no numbers. */
export const CELLS: i32 = ROWS + 4 * MAX_ROWS;
export const MAX_CELLS: i32 = 16384;
export const CELL_TEXT: i32 = CELLS + 16 * MAX_CELLS;
export const MAX_CELL_TEXT: i32 = MAX_TEXT;

/** Hashes of the keys of the JSON objects that are being printed. */
export const KEY_HASHES: i32 = CELL_TEXT + MAX_CELL_TEXT + PADDING;
export const MAX_KEYS: i32 = 128;

/** See members.ts. */
export const MEMBER_END: i32 = KEY_HASHES + 8 * MAX_KEYS;
export const KEY: i32 = MEMBER_END + 16;
export const MAX_KEY: i32 = 256;

export const DIGITS: i32 = KEY + MAX_KEY;
export const POWERS_OF_FIVE: i32 = DIGITS + PADDING;

export const OUTPUT: i32 = POWERS_OF_FIVE + 256;

/** No value is started past this address. A value at most doubles when it is escaped. */
export const OUTPUT_LIMIT: i32 = OUTPUT + (384 << 10);

const END: i32 = OUTPUT_LIMIT + MAX_LAYOUT + 2 * MAX_TEXT + PADDING;

// This sizes the memory from the start. Growing it would detach a buffer, after which V8 makes every
// access to a typed array check for that.
memory.data(END);
