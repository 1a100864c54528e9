import type { ErrorBody, RequestOf, ResponseOf, RouteName } from '../protocol/index.ts';

/** A refusal from the server, with the field and column at fault if it named them. */
export class ApiError extends Error {
  constructor(readonly problem: ErrorBody) {
    super(problem.error);
  }
}

export const errorBodyOf = (error: Error | undefined): ErrorBody | undefined =>
  error && (error instanceof ApiError ? error.problem : { error: error.message, code: 'internal' });

/** A list repeats its key, and what is undefined is left out. */
export function queryOf(fields: object): URLSearchParams {
  const pairs = Object.entries(fields).flatMap(([key, value]) =>
    [value ?? []].flat().map((item) => [key, String(item)]),
  );
  return new URLSearchParams(pairs);
}

/** Relative, so that the page works wherever it is served from. */
const pathOf = (route: RouteName): string => route.slice(route.indexOf('/') + 1);

export function linkTo<Name extends RouteName>(route: Name, request: RequestOf<Name>): string {
  return `${pathOf(route)}?${queryOf(request)}`;
}

export async function api<Name extends RouteName>(
  route: Name,
  request: RequestOf<Name>,
  signal?: AbortSignal,
): Promise<ResponseOf<Name>> {
  const headers = { 'content-type': 'application/json' };
  const sent = route.startsWith('GET')
    ? fetch(linkTo(route, request), { signal })
    : fetch(pathOf(route), { method: 'POST', headers, body: JSON.stringify(request), signal });
  const response = await sent.catch((error) => {
    throw signal?.aborted
      ? error
      : new Error('The debugger does not answer. Is "relinear debug" still running?');
  });
  if (response.ok) return response.json();
  const unreadable = { error: `The debugger answered with status ${response.status}.`, code: 'internal' };
  throw new ApiError(await response.json().catch(() => unreadable));
}
