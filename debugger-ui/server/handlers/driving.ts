import { findRun } from '../../../machine/history.ts';
import { SOLVER_NAMES } from '../../../machine/solvers/catalogue.ts';
import { unknownName } from '../../../model/errors.ts';
import { examples } from '../../../operations/loading/examples.ts';
import type { RunOptions, SettingOptions } from '../../../operations/options.ts';
import { VERSION } from '../../../operations/package-files.ts';
import type { Run, Settings, Start } from '../../protocol/index.ts';
import { checked, Refusal } from '../errors.ts';
import { LIMITS } from '../limits.ts';
import type { Opening } from '../live/drive.ts';
import type { Handlers, Services } from './handlers.ts';

/** What the command line chose. A request can only pick from it. */
export interface Startable {
  readonly models: readonly string[];
  readonly data: RunOptions['data'];
  readonly trust: boolean;
}

function optionsOf<Given extends Settings>({
  set = {},
  ...rest
}: Given): Omit<Given, 'set'> & Pick<SettingOptions, 'set'> {
  const values = Object.entries(set).map(([name, value]) => [
    name,
    typeof value === 'string' ? Number(value) : value,
  ]);
  return { ...rest, set: Object.fromEntries(values) };
}

export async function launch(
  { controller, runs, log }: Services,
  opening: Opening,
  signal: AbortSignal,
  { paused, breakpoints = [] }: Pick<Start, 'paused' | 'breakpoints'> = {},
): Promise<Run> {
  const name = await controller.launch({ opening, breakpoints, go: paused ? 'pause' : 'continue' }, signal);
  return runs.one(findRun(log, name));
}

export function drivingHandlers(services: Services, startable: Startable) {
  const { log, controller, runs, workers } = services;
  const builtIn = examples().map(({ name, summary }) => ({ name, summary }));
  const models = [
    ...startable.models.map(
      (name) => builtIn.find((example) => example.name === name) ?? { name, summary: '' },
    ),
    ...builtIn.filter(({ name }) => !startable.models.includes(name)),
  ];
  return {
    'GET /api/about': () => ({
      version: VERSION,
      store: log.path,
      models,
      solvers: SOLVER_NAMES,
      trust: startable.trust,
      limits: { requestBytes: LIMITS.requestBytes, workers: LIMITS.workers, streams: LIMITS.streams },
    }),
    'POST /api/start': ({ model, paused, breakpoints, ...settings }, signal) => {
      const names = models.map(({ name }) => name);
      if (!names.includes(model)) {
        const how = 'To offer a model here, name it on the command line: relinear debug MODEL.';
        throw new Refusal('input', `${unknownName('model', model, names)} ${how}`, { field: 'model' });
      }
      const options = {
        ...optionsOf(settings),
        data: startable.models.includes(model) ? startable.data : undefined,
      };
      return launch(services, { start: model, options }, signal, { paused, breakpoints });
    },
    'POST /api/branch': ({ run, paused, breakpoints, ...settings }, signal) =>
      launch(services, { branch: run, options: optionsOf(settings) }, signal, { paused, breakpoints }),
    'POST /api/rule-check': (request, signal) => checked(() => workers.read('checkRule', request, signal)),
    'POST /api/control': async (request) => {
      await controller.control(request);
      return runs.one(findRun(log, request.run));
    },
    'POST /api/breakpoints': ({ run, breakpoints }) => {
      controller.setBreakpoints(run, breakpoints);
      return runs.one(findRun(log, run));
    },
    'POST /api/delete': async ({ run }) => ({ deleted: await workers.read('delete', run) }),
  } satisfies Partial<Handlers>;
}
