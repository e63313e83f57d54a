import type { Request, RequestHandler, Response } from 'express';
import type { RouteContext } from './context.ts';
import { Parameters } from './parameters.ts';

export type Operation = (parameters: Parameters, response: Response, context: RouteContext) => Promise<void>;

/** Hands a key-value request to the operation that its REQUEST names. */
export function dispatch(
  service: string,
  operations: Record<string, Operation>,
  context: RouteContext,
): RequestHandler<Record<string, string>> {
  const names = Object.keys(operations);
  return context.handler((request: Request, response) => {
    const parameters = Parameters.of(request);
    if (parameters.optional('SERVICE')) parameters.keyIn('SERVICE', { service });
    const asked = parameters.required('REQUEST', `Start with SERVICE=${service}&REQUEST=GetCapabilities`).toLowerCase();
    const name = names.find((candidate) => candidate.toLowerCase() === asked);
    if (!name) throw parameters.refusal('REQUEST', `Choose among ${names.join(', ')}`, 'OperationNotSupported');
    return operations[name](parameters, response, context);
  });
}
