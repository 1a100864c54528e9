import type { StepModel } from '../define-model.ts';
import { onePassModel } from '../lp/file-model.ts';
import { readMpsWithNotices } from './read.ts';

export function mpsModel(contents: string | Uint8Array, file: string): StepModel {
  const { lp, notices } = readMpsWithNotices(contents, file);
  return onePassModel(lp, notices);
}
