import { unavailable } from '@cleave/shared/domain';
import type { FastifyInstance } from 'fastify';
import { sendFailure } from '../problems/problem';

/** `unreachable` answers the contexts whose database is down. */
export function serveHealth(fastify: FastifyInstance, unreachable: () => Promise<string[]>): void {
  const options = { config: { rateLimit: false as const } };
  fastify.get('/health/live', options, () => ({ status: 'live' }));
  fastify.get('/health/ready', options, async (_request, reply) => {
    const contexts = await unreachable();
    if (contexts.length === 0) return { status: 'ready' };
    const message = `The database does not answer for: ${contexts.join(', ')}.`;
    sendFailure(reply, unavailable('database-unavailable', message));
    return reply;
  });
}
