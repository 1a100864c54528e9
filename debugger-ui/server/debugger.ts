import { resolve } from 'node:path';
import type { FastifyInstance } from 'fastify';
import { InputError } from '../../model/errors.ts';
import type { EventLog } from '../../store/event-log.ts';
import { Refusal } from './errors.ts';
import { analysingHandlers } from './handlers/analysing.ts';
import { drivingHandlers, type Startable } from './handlers/driving.ts';
import { lookingHandlers } from './handlers/looking.ts';
import { buildApp } from './http/app.ts';
import type { Access } from './http/guard.ts';
import { Stream } from './http/stream.ts';
import { RunController } from './live/run-controller.ts';
import { RunList } from './live/run-list.ts';
import { Workers } from './live/workers.ts';
import { LookAhead } from './reading/look-ahead.ts';
import { StateCache } from './reading/state-cache.ts';

/** The whole server, not yet listening. Closing it ends its workers, and leaves the log open. */
export async function createDebugger(
  log: EventLog,
  startable: Startable,
  access: Access,
): Promise<FastifyInstance> {
  const states = new StateCache(log);
  const workers = new Workers(log, { store: resolve(log.path), trust: startable.trust });
  const controller: RunController = new RunController(states, workers, () => stream.refresh());
  const runs = new RunList(log, (row) => controller.liveOf(row));
  const stream = new Stream(log, runs);
  const lookAhead = new LookAhead(states);
  const services = { log, states, lookAhead, workers, controller, runs, stream };
  try {
    // A model that cannot be loaded is reported where it was named, and not later on the page.
    for (const model of startable.models) await workers.read('load', model);
    const handlers = {
      ...lookingHandlers(services),
      ...drivingHandlers(services, startable),
      ...analysingHandlers(services),
    };
    const app = await buildApp(handlers, stream, access);
    app.addHook('onListen', async () => workers.warmUp());
    app.addHook('preClose', async () => {
      lookAhead.close();
      stream.close();
      await workers.close();
    });
    return app;
  } catch (error) {
    await workers.close();
    throw error instanceof Refusal ? new InputError(error.message) : error;
  }
}
