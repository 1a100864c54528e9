import type { RunStarted } from '../../machine/events.ts';
import { evolve } from '../../machine/evolve.ts';
import { Recorder } from '../../machine/recorder.ts';
import { checkedParameters } from '../../machine/rules/parameters.ts';
import { type Controls, Session, type StopWhen } from '../../machine/session.ts';
import { drive } from '../../operations/drive.ts';
import { hold } from '../../operations/equip.ts';
import { stemOf } from '../../operations/loading/models.ts';
import { type Log, storeOf } from '../../operations/log.ts';
import { checkRunName, refuseUnknownOptions } from '../../operations/options.ts';
import { sortOverrides } from '../../operations/preflight.ts';
import type { RunResult } from '../../operations/result.ts';
import type { EventLog } from '../../store/event-log.ts';
import { type Precedent, stepsAfter } from './precedent.ts';
import { CASE_OPTIONS, type Template, templateOf, withSet } from './template.ts';
import type { Case, CaseOptions, Subject } from './types.ts';

export const RULE_PREFIX = 'rule.';

/** A case's first event. A value that the model's data or its rule cannot take is refused. */
export function beginningOfCase({ model, rule, started, state }: Template, values: Case): RunStarted {
  const parameters = new Map(Object.entries(started.settings.rule.parameters));
  const set = new Map<string, number>();
  for (const [name, value] of Object.entries(values)) {
    if (name.startsWith(RULE_PREFIX)) parameters.set(name.slice(RULE_PREFIX.length), value);
    else set.set(name, value);
  }
  const setting = {
    ...started.settings.rule,
    parameters: checkedParameters(rule, Object.fromEntries(parameters)),
  };
  return withSet(
    { ...started, settings: { ...started.settings, rule: setting } },
    sortOverrides(Object.fromEntries(set), model, state),
  );
}

export interface Opening extends Controls {
  readonly name?: string;
  readonly precedent?: Precedent;
  /** Sees each step that is copied from the precedent, and may say that there have been enough. */
  readonly stopWhen?: StopWhen;
}

/** Records a case as a new run, and returns the session that can take the steps that no precedent has. */
export function openCase(log: EventLog, template: Template, values: Case, options: Opening): Session {
  const { name, signal, onInterrupt, precedent = template.precedent, stopWhen } = options;
  const { model, rule, engine, paths } = template;
  const first = beginningOfCase(template, values);
  const origin = { name: name ?? { stem: `${stemOf(first.model)}-case` }, paths };
  const recorder = Recorder.create(log, origin, first, evolve(undefined, first));
  for (const { row, event, state } of stepsAfter(first, precedent)) {
    recorder.record(event, state, row.ms);
    if (stopWhen?.(state, event)) break;
  }
  hold(log, recorder.writer.run, { model, rule });
  return new Session(recorder, engine, { signal, onInterrupt });
}

/** Runs one case, such as the `values` of a cell in an outcome map, and keeps it. */
export async function runCase(
  log: Log,
  subject: Subject,
  values: Case,
  options: CaseOptions & { readonly name?: string } = {},
): Promise<RunResult> {
  refuseUnknownOptions('runCase', options, [...CASE_OPTIONS, 'name']);
  checkRunName(options.name);
  const store = storeOf(log);
  const template = await templateOf(store, subject, options);
  return drive(store, {}, async () => openCase(store, template, values, options));
}
