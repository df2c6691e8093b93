import {
  type Created,
  type Dispatch,
  type Exchange,
  messageOf,
  type Receipt,
} from '@cleave/shared/application';
import type { FastifyInstance, FastifyReply, FastifyRequest, RouteHandlerMethod } from 'fastify';
import type { Calls } from '../http/calls';
import { sendFailure } from '../problems/problem';
import { etagOf, exchangeOf, isKnownToCaller } from './exchange';
import { binderOf } from './request-binder';
import { serializerOf } from './response-serializer';
import type { Route } from './route';

export interface RouteServices {
  readonly calls: Calls;
  readonly dispatch: Dispatch;
  readonly strictRateLimitPerMinute: number;
}

/** Registers on Fastify itself: the behaviours do what Nest's guards, pipes and interceptors would. */
export function serveRoutes(
  fastify: FastifyInstance,
  routes: readonly Route[],
  services: RouteServices,
): void {
  for (const route of routes) {
    const rateLimit = route.strictRateLimit
      ? { max: services.strictRateLimitPerMinute }
      : undefined;
    fastify.route({
      method: route.method,
      url: route.url,
      config: { startsOwnCall: true, rateLimit },
      handler: handlerOf(route, services),
    });
  }
}

function handlerOf(route: Route, { calls, dispatch }: RouteServices): RouteHandlerMethod {
  const bindRequest = binderOf(route);
  const respond = responderOf(route);
  const answer = async (
    request: FastifyRequest,
    reply: FastifyReply,
    exchange: Exchange,
  ): Promise<void> => {
    try {
      const result = await dispatch(bindRequest(request));
      if (result.ok) respond(request, reply, result.value, exchange.receipt);
      else sendFailure(reply, result.failure);
    } catch (error) {
      sendError(reply, error);
    }
  };
  return (request, reply) => {
    const exchange = exchangeOf(request.headers);
    if (!exchange.ok) return sendFailure(reply, exchange.failure);
    calls.start(request, exchange.value, () => void answer(request, reply, exchange.value));
  };
}

/** Fastify hands only an `Error` to the error handler. Anything else it would send as the body. */
function sendError(reply: FastifyReply, error: unknown): void {
  reply.send(error instanceof Error ? error : new Error(messageOf(error), { cause: error }));
}

type Responder = (
  request: FastifyRequest,
  reply: FastifyReply,
  value: unknown,
  receipt?: Receipt,
) => void;

function responderOf({ method, prefix, isCommand, returns, creates, etag }: Route): Responder {
  const serialize = returns && serializerOf(returns);
  return (request, reply, value, receipt) => {
    if (receipt?.consistencyToken) reply.header('consistency-token', receipt.consistencyToken);
    const version = etag && (isCommand ? receipt : (value as { version?: number }))?.version;
    if (version) {
      reply.header('etag', etagOf(version));
      if (!isCommand && isKnownToCaller(version, request.headers['if-none-match'])) {
        return void reply.code(304).send();
      }
    }
    if (!serialize) return void reply.code(204).send();

    const body = serialize(value);
    // A PUT that can create may also have replaced.
    if (creates !== undefined && (method !== 'PUT' || receipt?.created)) {
      const path = creates.replace(':id', encodeURIComponent((value as Created).id));
      reply.code(201).header('location', `${prefix}/${path}`);
    }
    reply.header('content-type', 'application/json; charset=utf-8').send(body);
  };
}
