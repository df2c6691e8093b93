import type { PlatformSettings } from '@cleave/shared/application';
import { unavailable } from '@cleave/shared/domain';
import { HttpException, HttpStatus } from '@nestjs/common';
import type { FastifyInstance } from 'fastify';
import { sendFailure } from '../problems/problem';

const OVERLOADED = unavailable('overloaded', 'The server is at its limit. Try again shortly.');

/** Refuses at once what would otherwise queue and time out. Health checks are always answered. */
export function shedOverload(fastify: FastifyInstance, maxConcurrentRequests: number): void {
  let running = 0;
  const finished = (): void => void running--;
  fastify.addHook('onRequest', (request, reply, done) => {
    if (running >= maxConcurrentRequests && !/^\/(health\/|metrics$)/.test(request.url)) {
      return sendFailure(reply, OVERLOADED);
    }
    running++;
    reply.raw.on('close', finished);
    done();
  });
}

/** By client address, counted in this replica. A route with a strict limit has its own count. */
export async function limitRates(
  fastify: FastifyInstance,
  { rateLimitPerMinute }: PlatformSettings,
): Promise<void> {
  if (rateLimitPerMinute === 0) return;
  const { fastifyRateLimit } = await import('@fastify/rate-limit');
  await fastify.register(fastifyRateLimit, {
    max: rateLimitPerMinute,
    timeWindow: 60_000,
    cache: 50_000,
    errorResponseBuilder: (_request, { after }) =>
      new HttpException(`Too many requests. Try again in ${after}.`, HttpStatus.TOO_MANY_REQUESTS),
  });
}
