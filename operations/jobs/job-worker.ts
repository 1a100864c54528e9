import { messageOf } from '../../model/errors.ts';
import { reply, serveAsWorker } from '../supervision/serve.ts';
import { type Job, performJob } from './job.ts';
import type { FromJobWorker } from './runner.ts';

const send: (message: FromJobWorker) => Promise<void> = reply;

const controls = serveAsWorker((job: Job) => {
  performJob(job, controls, (gained) => send({ gained })).then(
    () => send({ done: true }),
    (error) => send({ error: messageOf(error) }),
  );
});
