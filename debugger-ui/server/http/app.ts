import { type FastifyError, type FastifyInstance, type FastifyReply, fastify } from 'fastify';
import { z } from 'zod';
import { ErrorBody } from '../../protocol/common.ts';
import { ROUTES, type Route, type RouteName } from '../../protocol/routes.ts';
import { STREAM } from '../../protocol/runs.ts';
import { errorBodyOf, HTTP_STATUS, Refusal } from '../errors.ts';
import type { Download, Handlers } from '../handlers/handlers.ts';
import { LIMITS } from '../limits.ts';
import { type Access, guard, SAFETY_HEADERS } from './guard.ts';
import { jsonText } from './json.ts';
import { describeRoutes, type RouteSchema } from './openapi.ts';
import { servePage } from './page.ts';
import type { Stream } from './stream.ts';
import { validatorOf } from './validation.ts';

function answerWithProblem(error: FastifyError, reply: FastifyReply): FastifyReply {
  const { statusCode = 500, message } = error;
  // Fastify's own: a body that is too long, or is not JSON.
  if (!(error instanceof Refusal) && statusCode < 500) {
    const limit = statusCode === 413 ? ` The limit is ${LIMITS.requestBytes} bytes.` : '';
    return reply.code(statusCode).send({ error: `${message}.${limit}`, code: 'input' } satisfies ErrorBody);
  }
  const problem = errorBodyOf(error);
  if (problem.code === 'internal') console.error(error);
  return reply.code(HTTP_STATUS[problem.code]).send(problem);
}

function send(reply: FastifyReply, media: string, { name, contents }: Download): FastifyReply {
  const file = name.replace(/[^\w.@-]+/g, '_');
  return reply
    .type(`${media}; charset=utf-8`)
    .header('content-disposition', `attachment; filename="${file}"`)
    .send(contents);
}

function addRoute(app: FastifyInstance, name: RouteName, handlers: Handlers): void {
  const { summary, request, response, media } = ROUTES[name] as Route;
  const [method, url] = name.split(' ');
  const schema: RouteSchema = {
    summary,
    media,
    [method === 'GET' ? 'querystring' : 'body']: request,
    response: { 200: response, default: ErrorBody },
  };
  app.route({
    method,
    url,
    schema,
    handler: async ({ query, body }, reply) => {
      const left = new AbortController();
      reply
        .header('cache-control', 'no-store')
        .raw.on('close', () => reply.raw.writableFinished || left.abort());
      const answer = await handlers[name]((method === 'GET' ? query : body) as never, left.signal);
      return media ? send(reply, media, answer as Download) : answer;
    },
  });
}

function addStream(app: FastifyInstance, stream: Stream): void {
  const events = Object.entries(STREAM).map(([event, data]) => z.object({ event: z.literal(event), data }));
  const schema: RouteSchema = {
    summary: 'Server-sent events: runs as they change, and the progress of tasks',
    media: 'text/event-stream',
    response: { 200: z.union(events), default: ErrorBody },
  };
  const headers = { ...SAFETY_HEADERS, 'content-type': 'text/event-stream', 'cache-control': 'no-store' };
  app.get('/api/stream', { schema }, (_, reply) =>
    stream.join(() => reply.hijack().raw.writeHead(200, headers)),
  );
}

export async function buildApp(handlers: Handlers, stream: Stream, access: Access): Promise<FastifyInstance> {
  const app = fastify({
    bodyLimit: LIMITS.requestBytes,
    forceCloseConnections: true,
    exposeHeadRoutes: false,
    frameworkErrors: (error, _, reply) => answerWithProblem(error, reply),
  });
  // A form on another site can send plain text without asking first.
  app.removeContentTypeParser('text/plain');
  app.setValidatorCompiler<z.ZodType>(({ schema, httpPart }) =>
    validatorOf(schema, httpPart === 'querystring'),
  );
  app.setSerializerCompiler(() => jsonText);
  app.setErrorHandler((error: FastifyError, _, reply) => answerWithProblem(error, reply));
  app.setNotFoundHandler(({ method, url }) => {
    throw new Refusal(
      'not-found',
      `There is no ${method} ${url.split('?')[0]}. /api/openapi.json lists the routes.`,
    );
  });
  guard(app, access);
  await describeRoutes(app);
  for (const name of Object.keys(ROUTES) as RouteName[]) addRoute(app, name, handlers);
  addStream(app, stream);
  servePage(app);
  return app;
}
