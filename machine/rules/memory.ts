/** Memory comes from a log, which anything may have written. A rule that finds a misfit starts afresh. */
type Fits<Value> = (value: unknown) => value is Value;

export const isNumber: Fits<number> = (value) => typeof value === 'number';

export const isVector =
  (length: number): Fits<Float64Array> =>
  (value): value is Float64Array =>
    value instanceof Float64Array && value.length === length;

export const isListOf =
  <Item>(fits: Fits<Item>): Fits<readonly Item[]> =>
  (value): value is Item[] =>
    Array.isArray(value) && value.every(fits);

export const isAbsentOr =
  <Value>(fits: Fits<Value>): Fits<Value | undefined> =>
  (value): value is Value | undefined =>
    value === undefined || fits(value);

/** With these fields and no others. */
export const isRecordOf =
  <Fields>(fields: { readonly [Name in keyof Fields]-?: Fits<Fields[Name]> }): Fits<Fields> =>
  (value): value is Fields =>
    typeof value === 'object' &&
    value !== null &&
    Object.keys(value).every((name) => Object.hasOwn(fields, name)) &&
    Object.entries<Fits<unknown>>(fields).every(([name, fits]) => fits(Reflect.get(value, name)));

export function recalled<Memory>(memory: unknown, fits: Fits<Memory>): Memory | undefined {
  return fits(memory) ? memory : undefined;
}
