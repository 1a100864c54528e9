import { resolve } from 'node:path';
import type { FastifyInstance } from 'fastify';
import { InputError } from '../../model/errors.ts';
import type { EventLog } from '../../store/event-log.ts';
import { analysingHandlers } from './handlers/analysing.ts';
import { drivingHandlers, type Offer } from './handlers/driving.ts';
import { lookingHandlers } from './handlers/looking.ts';
import { buildApp } from './http/app.ts';
import type { Access } from './http/guard.ts';
import { Stream } from './http/stream.ts';
import { Pilot } from './live/pilot.ts';
import { RunList } from './live/run-list.ts';
import { Workers } from './live/workers.ts';
import { Refusal } from './problems.ts';
import { LookAhead } from './reading/look-ahead.ts';
import { Places } from './reading/places.ts';

/** The whole server, not yet listening. Closing it ends its workers, and leaves the log open. */
export async function createDebugger(log: EventLog, offer: Offer, access: Access): Promise<FastifyInstance> {
  const places = new Places(log);
  const workers = new Workers({ store: resolve(log.path), trust: offer.trust });
  const pilot: Pilot = new Pilot(places, workers, () => stream.refresh());
  const runs = new RunList(log, (row) => pilot.liveOf(row));
  const stream = new Stream(log, runs);
  const lookAhead = new LookAhead(places);
  const services = { log, places, lookAhead, workers, pilot, runs, stream };
  try {
    // A model that cannot be loaded is reported where it was named, and not later on the page.
    for (const model of offer.models) await workers.read('load', model);
    const handlers = {
      ...lookingHandlers(services),
      ...drivingHandlers(services, offer),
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
