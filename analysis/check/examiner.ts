import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Controls, Session } from '../../machine/session.ts';
import type { RunState } from '../../machine/state.ts';
import type { Status } from '../../machine/summary.ts';
import { InputError } from '../../model/errors.ts';
import { counted } from '../../model/numbers.ts';
import type { Values } from '../../model/values.ts';
import { defaultsOf } from '../../operations/loading/models.ts';
import { checkWhole } from '../../operations/options.ts';
import { answerOf, type NamedNumbers, widestGap } from '../compare/answers.ts';
import { checkSameWithin } from '../compare/compare.ts';
import { gapText } from '../compare/parting.ts';
import { type Watch, watchOver } from './invariants.ts';
import { openCase } from './run-case.ts';
import { simplest } from './simpler.ts';
import { inScratchLog, type Template } from './template.ts';
import type { Case, CaseOptions, Properties, Quantity, Violation } from './types.ts';

export const PROPERTIES = ['within', 'sameAnswer', 'sameWithin', 'invariants'];

export interface Failure extends Violation {
  /** Equal for failures of one kind, so that shrinking does not slip from one fault to another. */
  readonly sort: string;
}

export interface Outcome {
  readonly values: Case;
  readonly status: Status;
  readonly iterations: number;
  readonly objective: number | null;
  /** Absent unless it converged. */
  readonly answer?: NamedNumbers;
  readonly failure?: Failure;
}

/** Runs cases, and holds them to the properties. */
export class Examiner {
  readonly template: Template;
  readonly sameWithin: number;
  private readonly within: number;
  private readonly watches: readonly Watch[];
  private latestReference?: { key: string; outcome: Outcome };

  constructor(
    template: Template,
    private readonly varied: readonly Quantity[],
    private readonly options: CaseOptions & Properties,
  ) {
    const { started, model } = template;
    const { within = started.settings.maxIterations, sameAnswer = false, invariants } = options;
    checkWhole('The number of iterations to converge within', within, 1);
    if (within > (options.maxIterations ?? Infinity))
      throw new InputError(`A limit of ${options.maxIterations} iterations is too low to allow ${within}.`);
    if (![true, false, 'objective'].includes(sameAnswer))
      throw new InputError(`"sameAnswer" must be true, false or 'objective', not ${sameAnswer}.`);
    if (sameAnswer && varied.every(({ kind }) => kind === 'data'))
      throw new InputError(
        'Other data have other answers. To check for one answer, vary a start or the rule too.',
      );
    const settings = { ...started.settings, maxIterations: Math.max(within, started.settings.maxIterations) };
    this.template = { ...template, started: { ...started, settings } };
    this.within = within;
    this.sameWithin = checkSameWithin(options.sameWithin);
    this.watches = [defaultsOf(model).invariants ?? {}, invariants ?? {}]
      .flatMap((named) => Object.entries(named))
      .map(([name, invariant]) => watchOver(name, invariant));
  }

  /** What is required, in words. */
  get properties(): string[] {
    const { sameAnswer } = this.options;
    return [
      `converges within ${counted(this.within, 'iteration')}`,
      ...(sameAnswer
        ? [`reaches the same ${sameAnswer === true ? 'answer' : sameAnswer} from every start`]
        : []),
      ...this.watches.map(({ name }) => `keeps the invariant "${name}"`),
    ];
  }

  /** The case whose answer this one must reach: its own data, with all else as simple as can be. */
  referenceFor(values: Case): Case {
    return Object.fromEntries(
      this.varied.map((quantity) => [
        quantity.name,
        quantity.kind === 'data' ? values[quantity.name] : simplest(quantity),
      ]),
    );
  }

  /** Takes a session to its end, or with `hasty` only until it is known to fail, and closes it. */
  async follow(session: Session, values: Case, hasty = false): Promise<Outcome> {
    let broken: Failure | undefined;
    let start: Values = {};
    try {
      await session.advance((state, { type }) => {
        const isLate = state.iteration >= this.within;
        if (type === 'variables.initialised') start = state.iterative;
        if (type === 'solution.tested' && !isLate) broken ??= this.brokenInvariant(state);
        return hasty && (isLate || broken !== undefined);
      });
    } finally {
      session.close();
    }
    const { state } = session;
    const status = state.ending?.status ?? (session.active ? 'paused' : 'interrupted');
    return {
      ...{ values, status, iterations: state.iterations, objective: state.objective ?? null },
      answer: status === 'converged' ? this.answerIn(state, start) : undefined,
      failure: broken ?? this.notConverged(state),
    };
  }

  /** Runs a case, and keeps nothing of it. */
  async examine(values: Case, hasty = false): Promise<Outcome & { readonly reference?: Outcome }> {
    if (!this.options.sameAnswer) return this.runAside(values, hasty);
    const wanted = this.referenceFor(values);
    const key = JSON.stringify(wanted);
    if (this.latestReference?.key !== key)
      this.latestReference = { key, outcome: await this.runAside(wanted, hasty) };
    const reference = this.latestReference.outcome;
    const outcome = key === JSON.stringify(values) ? reference : await this.runAside(values, hasty);
    return { ...outcome, reference, failure: outcome.failure ?? this.disagreement(outcome, reference) };
  }

  disagreement({ answer, iterations }: Outcome, reference: Outcome): Failure | undefined {
    const gap = answer && reference.answer && widestGap(answer, reference.answer, this.sameWithin);
    if (!gap) return undefined;
    const message = `It reaches another answer than the simplest start does: ${gapText(gap)}.`;
    return { property: 'same-answer', sort: 'same-answer', iteration: iterations - 1, message };
  }

  private async runAside(values: Case, hasty: boolean): Promise<Outcome> {
    // Quick cases would otherwise never let a signal or a request in.
    await nextTurn();
    const { signal, onInterrupt }: Controls = this.options;
    return inScratchLog((log) =>
      this.follow(openCase(log, this.template, values, { signal, onInterrupt }), values, hasty),
    );
  }

  private answerIn(state: RunState, start: Values): NamedNumbers {
    if (this.options.sameAnswer === 'objective' && state.objective === undefined)
      throw new InputError('The model has no objective to compare. Check for the same answer instead.');
    const { names, numbers, scale } = answerOf(state, start);
    const count = this.options.sameAnswer === 'objective' ? 1 : names.length;
    return { names: names.slice(0, count), numbers: numbers.slice(0, count), scale };
  }

  private brokenInvariant(state: RunState): Failure | undefined {
    for (const watch of this.watches) {
      const message = watch.breach(state);
      if (message)
        return {
          property: 'invariant',
          sort: `invariant ${watch.name}`,
          iteration: state.iteration,
          message,
        };
    }
    return undefined;
  }

  private notConverged({ ending, iteration, iterations }: RunState): Failure | undefined {
    const isLate = iteration >= this.within;
    if (!isLate && (!ending || ending.status === 'converged')) return undefined;
    const sort = isLate ? 'iteration-limit' : (ending?.status as string);
    const after = counted(iterations, 'iteration');
    const message = !ending
      ? `It has not converged after ${counted(this.within, 'iteration')}.`
      : ending.status === 'converged'
        ? `It needs ${after} to converge, not ${this.within} or fewer.`
        : `It ends as ${ending.status}. ${ending.message}`;
    return { property: 'converges', sort, iteration, message };
  }
}
