import type { AddressInfo } from 'node:net';
import { setTimeout as delay } from 'node:timers/promises';
import {
  type Environment,
  EventOperations,
  Pipeline,
  type PlatformSettings,
  TokenVerifier,
} from '@cleave/shared/application';
import { createLog, EventWorkers, Jobs, Metrics, Signals } from '@cleave/shared/infrastructure';
import {
  Calls,
  createHttpAdapter,
  drainHttpServer,
  openApiDocumentOf,
  ProblemFilter,
  serveDocs,
  serveHealth,
  serveMetrics,
  serveRoutes,
} from '@cleave/shared/web';
import type { INestApplication } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import type { FastifyInstance } from 'fastify';
import type { DestinationStream } from 'pino';
import type { BoundedContext } from '../contexts/bounded-context';
import { routesOf } from '../contexts/context-map';
import { checkContexts } from '../contexts/self-checks';
import { readConfiguration } from '../wiring/configuration';
import { nestLoggerOf } from '../wiring/nest-logger';
import { openDatabases } from '../wiring/open-databases';
import type { Foundations } from '../wiring/platform-module';
import { registerUseCases, registerWorkers } from '../wiring/register';
import { rootModuleOf } from '../wiring/root-module';
import { addressOf, cannotListen, checkAvailable } from './address';
import { Teardown } from './teardown';

const SAMPLE_DATA_WAIT_MS = 5000;

export interface ApplicationDefinition {
  /** Shown in the greeting and the OpenAPI document. */
  readonly title: string;
  readonly contexts: readonly BoundedContext[];
}

export interface Application {
  readonly url: string;
  readonly settings: PlatformSettings;
  readonly nest: INestApplication;
  /** Finishes the requests and batches in progress, then releases everything. */
  stop(): Promise<void>;
}

/** Checks, migrates, wires and serves. If any of that fails, nothing is left running. */
export async function startApplication(
  { title, contexts }: ApplicationDefinition,
  environment: Environment,
  logStream?: DestinationStream,
): Promise<Application> {
  checkContexts(contexts);
  const configuration = await readConfiguration(contexts, environment);
  const settings = configuration.platform;
  await checkAvailable(addressOf(settings));
  const log = await createLog(settings, logStream);

  const teardown = new Teardown();
  try {
    const { databases, isNewEmbedded } = await openDatabases(
      contexts,
      configuration,
      log,
      teardown,
    );
    const foundations = { contexts, configuration, databases, log };
    const nest = await createNest(foundations, teardown);
    await registerWorkers(nest, contexts, settings.sampleData ?? isNewEmbedded);
    await startWorkers(nest, settings, teardown);
    const url = await serve(nest, title, foundations, teardown);
    return { url, settings, nest, stop: () => teardown.run() };
  } catch (error) {
    await teardown.run();
    throw error;
  }
}

async function createNest(foundations: Foundations, teardown: Teardown): Promise<INestApplication> {
  const { contexts, configuration, log } = foundations;
  const adapter = await createHttpAdapter(configuration.platform);
  const nest = await NestFactory.create(rootModuleOf(foundations), adapter, {
    logger: nestLoggerOf(log),
    abortOnError: false,
    bodyParser: false,
  });
  teardown.add(() => nest.close());
  registerUseCases(nest, contexts);
  new Calls(nest.get(TokenVerifier)).startForOtherRoutes(adapter.getInstance());
  return nest.useGlobalFilters(nest.get(ProblemFilter)).init();
}

async function startWorkers(
  nest: INestApplication,
  { runsWorkers }: PlatformSettings,
  teardown: Teardown,
): Promise<void> {
  const [events, jobs, signals] = [nest.get(EventWorkers), nest.get(Jobs), nest.get(Signals)];
  teardown.add(async () => void (await Promise.all([events.stop(), jobs.stop(), signals.stop()])));
  events.start();
  jobs.start();
  if (!runsWorkers || !(await jobs.isLoadingSampleData())) return;

  // A first visitor should find the sample shop whole.
  const isLoaded = async (): Promise<boolean> =>
    !(await jobs.isLoadingSampleData()) && (await nest.get(EventOperations).status()).idle;
  const deadline = performance.now() + SAMPLE_DATA_WAIT_MS;
  while (performance.now() < deadline && !(await isLoaded())) await delay(25);
}

async function serve(
  nest: INestApplication,
  title: string,
  { contexts, databases, configuration: { platform: settings } }: Foundations,
  teardown: Teardown,
): Promise<string> {
  const fastify = nest.getHttpAdapter().getInstance() as FastifyInstance;
  serveHealth(fastify, () => databases.unreachable());
  serveMetrics(fastify, () => nest.get(Metrics).scrape());
  if (settings.servesRequests) {
    const routes = routesOf(contexts);
    const document = openApiDocumentOf(title, routes);
    serveDocs(fastify, () => document);
    serveRoutes(fastify, routes, {
      calls: new Calls(nest.get(TokenVerifier)),
      dispatch: nest.get(Pipeline).dispatch,
      strictRateLimitPerMinute: settings.strictRateLimitPerMinute,
    });
  }

  const address = addressOf(settings);
  await fastify.ready();
  await fastify.listen(address).catch((error: unknown) => {
    throw cannotListen(address, error);
  });
  teardown.add(() => drainHttpServer(fastify));
  const { port } = fastify.server.address() as AddressInfo;
  return `http://${address.host.includes(':') ? `[${address.host}]` : address.host}:${port}`;
}
