import type { Engine } from '../../machine/decide.ts';
import type { Software, SoftwareChange } from '../../machine/events.ts';
import { ruleTakesEveryStep } from '../../machine/kinds.ts';
import { packageChanges, revisionChanges } from '../../machine/software.ts';
import type { Phase, RunState } from '../../machine/state.ts';
import { softwareOf } from '../../operations/equip.ts';

const CHOOSERS: Partial<Record<Phase, SoftwareChange['part']>> = { solve: 'solver', adjust: 'rule' };

/** A part of a history that one set of software made, beside the software that is here to check it. */
export class Stretch {
  private readonly revised: readonly SoftwareChange[];
  private readonly packages: readonly SoftwareChange[];

  /** `state` follows the event that opens the stretch and records `versions`. */
  constructor(
    readonly engine: Engine,
    private readonly state: RunState,
    private readonly versions: Software['versions'],
  ) {
    this.revised = revisionChanges(state, engine);
    this.packages = packageChanges(state, engine.packages);
  }

  /** Why no step of the method can be taken again here. One revision cannot read the workings of another. */
  get obstacle(): string | undefined {
    return ruleTakesEveryStep(this.state.model) ? this.revisionOf('rule') : undefined;
  }

  /** Why an honest record may differ from what the model gives here, if there is a reason. */
  get excuse(): string | undefined {
    const reader = this.revisionOf('reader');
    if (reader) return `The file is now read otherwise. ${reader}`;
    const wanted = this.packages.map(({ name, was }) => `${name} ${was}`).join(', ');
    return wanted ? `The model's packages have changed. Install ${wanted} to make this check.` : undefined;
  }

  /** The same for one step, which may also have been the choice of another revision. */
  excuseFor(step: Phase): string | undefined {
    const chooser = CHOOSERS[step];
    return (chooser && this.revisionOf(chooser)) ?? this.excuse;
  }

  get notes(): string[] {
    const versions = Object.entries(softwareOf(this.engine).versions).map(([name, now]) => ({
      name,
      was: this.versions[name] ?? 'unknown',
      now,
    }));
    return [...versions, ...this.packages]
      .filter(({ was, now }) => was !== now)
      .map(({ name, was, now }) => `It was recorded with ${name} ${was}, and rerun with ${now}.`);
  }

  private revisionOf(part: SoftwareChange['part']): string | undefined {
    const change = this.revised.find((each) => each.part === part);
    if (!change) return undefined;
    const { name, was, now } = change;
    return (
      `It was recorded with revision ${was} of the ${part} ${name}, and this is revision ${now}. ` +
      `Relinear ${this.versions.relinear}, with revision ${was}, makes this check.`
    );
  }
}
