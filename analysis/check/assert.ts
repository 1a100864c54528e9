import { DEFAULT_STORE } from '../../operations/log.ts';
import { checkWithFile } from './check.ts';
import { checkText } from './report.ts';
import type { CheckOptions, CheckResult, Subject } from './types.ts';

/**
 * `check` for a test file. It rejects with the whole report, and with the `CheckResult` as the error's
 * `cause`. The counterexample goes to `store`, by default `relinear.db`, which is made only then.
 */
export async function assertConverges(
  subject: Subject,
  { store = DEFAULT_STORE, ...options }: CheckOptions & { readonly store?: string } = {},
): Promise<void> {
  const result: CheckResult = await checkWithFile(store, subject, options);
  if (!result.ok) throw new Error(checkText(result), { cause: result });
}
