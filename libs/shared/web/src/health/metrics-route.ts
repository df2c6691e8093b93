import type { FastifyInstance } from 'fastify';

/** `scrape` answers in Prometheus's text format. */
export function serveMetrics(fastify: FastifyInstance, scrape: () => Promise<string>): void {
  fastify.get('/metrics', { config: { rateLimit: false } }, async (_request, reply) =>
    reply.type('text/plain; version=0.0.4; charset=utf-8').send(await scrape()),
  );
}
