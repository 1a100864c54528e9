import { InputError } from '../errors.ts';
import type { Data } from '../values.ts';
import { conform } from './conform.ts';
import { expectData } from './expected.ts';
import { type GivenRecord, givenValue } from './given.ts';
import type { DataShapes } from './shapes.ts';

/** Throws unless every datum that has a declared shape is present and has that shape. */
export function checkData(data: Data, shapes: DataShapes | undefined): void {
  const names = Object.keys(shapes ?? {});
  const missing = names.find((name) => !Object.hasOwn(data, name));
  if (missing !== undefined) {
    throw new InputError(
      `The model declares a shape for "${missing}", which has no value. Give it a default, or use --data.`,
    );
  }
  const declared = Object.fromEntries(names.map((name) => [name, data[name]]));
  conform(givenValue(declared) as GivenRecord, expectData({}, shapes));
}
