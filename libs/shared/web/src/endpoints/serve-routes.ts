import { messageOf } from '@cleave/shared/application';
import { endOfTurn } from '@cleave/shared/application/internal';
import { ok } from '@cleave/shared/domain';
import type { FastifyInstance, FastifyReply, RouteHandlerMethod } from 'fastify';
import { downloadOf } from '../downloads/answer-download';
import { ownLimitOf } from '../http/rate-limits';
import { sendFailure } from '../problems/problem';
import { negotiated } from '../representations/negotiation';
import type { Answer } from '../representations/representation';
import { representationsOf } from '../representations/representations';
import { serveUploads, takesUploads, withPendingBody } from '../uploads/upload-routes';
import { serveWebhook } from '../webhooks/serve-webhook';
import { exchangeOf } from './exchange';
import { binderOf } from './request-binder';
import { responderOf } from './responder';
import type { Route } from './route';
import type { RouteServices } from './route-services';

/** Registers on Fastify itself: the behaviours do what Nest's guards, pipes and interceptors would. */
export function serveRoutes(
  fastify: FastifyInstance,
  routes: readonly Route[],
  services: RouteServices,
): void {
  for (const route of routes) {
    const { webhook, acceptsForms } = route;
    const rateLimit = ownLimitOf(route, services.strictRateLimitPerMinute);
    const options = {
      method: route.method,
      url: route.url,
      config: { startsOwnCall: true, isQuery: !route.isCommand, rateLimit, acceptsForms },
      handler: handlerOf(route, routes, services),
    };
    if (webhook) serveWebhook(fastify, options, webhook, services.verifiers?.get(webhook.verifier));
    else if (takesUploads(route)) serveUploads(fastify, options);
    else fastify.route(options);
  }
}

function handlerOf(
  route: Route,
  routes: readonly Route[],
  services: RouteServices,
): RouteHandlerMethod {
  const { calls, dispatch } = services;
  const bindRequest = withPendingBody(route, binderOf(route, routes));
  const respond = responderOf(route, routes);
  const answerInJson: Answer = async (request, reply, exchange) => {
    const result = await dispatch(bindRequest(request));
    await endOfTurn();
    if (result.ok) respond(request, reply, result.value, exchange.receipt);
    else sendFailure(reply, result.failure);
  };
  const answer = negotiated(
    route.isDownload ? downloadOf(route, services) : answerInJson,
    new Map(representationsOf(route).map((it) => [it.mediaType, it.answerOf(route, services)])),
  );
  return (request, reply) => {
    const exchange = request.sender ? ok(request.sender.exchange) : exchangeOf(request.headers);
    if (!exchange.ok) return sendFailure(reply, exchange.failure);
    calls.start(
      request,
      exchange.value,
      () =>
        void answer(request, reply, exchange.value).catch((it: unknown) => sendError(reply, it)),
      reply,
    );
  };
}

/** Fastify hands only an `Error` to the error handler. Anything else it would send as the body. */
function sendError(reply: FastifyReply, error: unknown): void {
  reply.send(error instanceof Error ? error : new Error(messageOf(error), { cause: error }));
}
