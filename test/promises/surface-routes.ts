import { join } from 'node:path';
import { openLog, serveDebugger } from 'relinear';
import { scratchFolder } from '../command-line.ts';

async function openApiDocument() {
  const log = openLog(join(scratchFolder(), 'log.db'));
  const server = await serveDebugger(log, { port: 0 });
  try {
    return await (await fetch(new URL('api/openapi.json', server.url))).json();
  } finally {
    await server.close();
    log.close();
  }
}

/** The routes, as the server describes them. */
export async function routeSurface() {
  const { paths, components } = await openApiDocument();
  const [routes, routeFields, routeWords] = [[], [], []];
  /** Gives the path of each field in a schema, and notes the words that it can hold. */
  const fieldsIn = (schema, path, within = []) => {
    if (typeof schema !== 'object' || within.includes(schema)) return [];
    const inner = (part, at = path) => fieldsIn(part, at, [...within, schema]);
    if (schema.$ref) {
      const name = schema.$ref.split('/').at(-1);
      return name === 'Num' ? [] : inner(components.schemas[name]);
    }
    for (const word of schema.enum ?? [schema.const])
      if (typeof word === 'string') routeWords.push(`${path.split('.').at(-1)}: ${word}`);
    const { properties = {}, additionalProperties, items, prefixItems, anyOf, oneOf, allOf } = schema;
    return [
      ...Object.entries(properties).flatMap(([key, part]) => [
        `${path}.${key}`,
        ...inner(part, `${path}.${key}`),
      ]),
      ...inner(additionalProperties, `${path}.*`),
      ...[items, prefixItems, anyOf, oneOf, allOf].flat().flatMap((part) => inner(part)),
    ];
  };
  const bodyFields = (body) =>
    Object.values(body?.content ?? {}).flatMap(({ schema }) => fieldsIn(schema, ''));

  for (const [path, methods] of Object.entries(paths)) {
    for (const [method, { parameters = [], requestBody, responses }] of Object.entries(methods)) {
      const route = `${method.toUpperCase()} ${path}`;
      const query = { properties: Object.fromEntries(parameters.map(({ name, schema }) => [name, schema])) };
      const request = [...fieldsIn(query, ''), ...bodyFields(requestBody)];
      routes.push(route, ...request.map((field) => `${route} ${field.slice(1)}`));
      routeFields.push(
        ...bodyFields(responses[200]).map((field) => `${route} ${field}`),
        ...bodyFields(responses.default).map((field) => `error ${field}`),
      );
    }
  }
  return { routes, routeFields, routeWords };
}
