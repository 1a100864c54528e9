import swagger from '@fastify/swagger';
import type { FastifyInstance } from 'fastify';
import { z } from 'zod';
import { VERSION } from '../../../operations/package-files.ts';
import type { Route } from '../../protocol/index.ts';

type Schemas = Record<string, unknown>;

/** Named schemas, which Zod puts beside each use, are kept once for the whole document. */
function jsonSchemaOf(schema: z.ZodType, io: 'input' | 'output', shared: Schemas): object {
  const text = JSON.stringify(z.toJSONSchema(z.tuple([schema]), { io }));
  const { prefixItems, $defs } = JSON.parse(text.replaceAll('"#/$defs/', '"#/components/schemas/'));
  Object.assign(shared, $defs);
  return prefixItems[0];
}

export interface RouteSchema {
  readonly summary: string;
  readonly querystring?: z.ZodType;
  readonly body?: z.ZodType;
  readonly response: Readonly<Record<string, z.ZodType>>;
  readonly media?: Route['media'];
}

/** Call it before any route is added. The document is made when it is first asked for. */
export async function describeRoutes(app: FastifyInstance): Promise<void> {
  const shared: Schemas = {};
  await app.register(swagger, {
    openapi: {
      openapi: '3.1.0',
      info: { title: 'Relinear debugger', version: VERSION },
      components: { securitySchemes: { token: { type: 'http', scheme: 'bearer' } } },
      security: [{}, { token: [] }],
    },
    transform: ({ schema, url }) => {
      if (!schema?.response) return { url, schema: { hide: true } };
      const { summary, querystring, body, response, media = 'application/json' } = schema as RouteSchema;
      const answers = Object.entries(response).map(([status, answer]) => {
        const [description, type] =
          status === '200' ? [summary, media] : ['What is wrong', 'application/json'];
        return [
          status,
          { description, content: { [type]: { schema: jsonSchemaOf(answer, 'output', shared) } } },
        ];
      });
      const request = Object.entries({ querystring, body }).flatMap(([part, given]) =>
        given ? [[part, jsonSchemaOf(given, 'input', shared)]] : [],
      );
      return {
        url,
        schema: { summary, ...Object.fromEntries(request), response: Object.fromEntries(answers) },
      };
    },
    transformObject: (document) => {
      const { components, ...rest } = 'openapiObject' in document ? document.openapiObject : {};
      return { ...rest, components: { ...components, schemas: shared } } as never;
    },
  });
  app.get('/api/openapi.json', () => app.swagger());
}
