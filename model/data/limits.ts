export const MEGABYTE = 2 ** 20;

/** Far above real use, and low enough that a refusal comes before memory runs out. */
export const LIMITS = {
  fileBytes: 64 * MEGABYTE,
  unpackedBytes: 256 * MEGABYTE,
  /** Cells or JSON values in one file. */
  cells: 4_000_000,
  rows: 1_048_576,
  columns: 16_384,
  depth: 64,
  filesInFolder: 1000,
} as const;

export function count(amount: number): string {
  return amount.toLocaleString('en-US');
}
