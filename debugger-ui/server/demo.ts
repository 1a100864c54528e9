import { branch, resume, run } from '../../operations/drive.ts';
import type { BranchOptions } from '../../operations/options.ts';
import { infoOf, type RunInfo } from '../../operations/result.ts';
import type { EventLog } from '../../store/event-log.ts';

interface DemoRun {
  readonly name: string;
  readonly model: string;
  readonly branches: readonly (BranchOptions & { readonly name: string })[];
}

const DEMO: readonly DemoRun[] = [
  {
    name: 'blend',
    model: 'example:blend',
    branches: [
      { name: 'blend-secant', at: 1, rule: 'secant', reason: 'Aim at the answer, and do not walk to it' },
      { name: 'blend-small-steps', at: 1, rule: 'fixed-step:step=50', reason: 'The same answer, slowly' },
      {
        name: 'blend-overshoot',
        at: 1,
        rule: 'fixed-step:step=1000',
        reason: 'Pass the test, but earn less',
      },
    ],
  },
  {
    name: 'cobweb',
    model: 'example:cobweb',
    branches: [{ name: 'cobweb-secant', at: 3, rule: 'secant', reason: 'Break the cycle' }],
  },
];

/** Makes whichever of the demonstration's runs the log lacks. A user's own run of the same name is left alone. */
export async function addDemo(log: EventLog): Promise<RunInfo[]> {
  const shown: RunInfo[] = [];
  const ensure = async (
    name: string,
    model: string,
    make: () => Promise<RunInfo>,
  ): Promise<RunInfo | undefined> => {
    const row = log.runs.named(name);
    let info = row ? infoOf(log, row) : await make();
    if (info.model !== model) return undefined;
    if (info.status === 'interrupted') info = await resume(log, name);
    shown.push(info);
    return info;
  };
  for (const { name, model, branches } of DEMO) {
    const parent = await ensure(name, model, () => run(log, model, { name }));
    for (const options of branches) {
      if (parent && parent.iterations > (options.at ?? 0))
        await ensure(options.name, model, () => branch(log, name, options));
    }
  }
  return shown;
}
