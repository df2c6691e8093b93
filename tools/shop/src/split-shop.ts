import { join } from 'node:path';
import { type AppSettings, BuiltApp } from '@cleave/app-harness';
import { freePort } from '@cleave/embedded-database';
import { variableName } from '@cleave/shared/application';
import type { Plugin } from 'esbuild';

export interface SplitSettings {
  readonly startup: AppSettings;
  readonly service: AppSettings;
}

/** One build that runs as either half of the shop, as `splitSettingsFor` tells it. */
export function buildSplitShop(plugins: Plugin[] = []): Promise<BuiltApp> {
  return BuiltApp.of('startup', { entryPoints: [join(__dirname, 'split.ts')], plugins });
}

/** Picks ports and introduces the two apps to each other. Add databases, and perhaps a broker. */
export async function splitSettingsFor(extracted: string): Promise<SplitSettings> {
  const [startupPort, servicePort] = await Promise.all([freePort(), freePort()]);
  return {
    startup: {
      SHOP_EXTRACTED: extracted,
      PORT: String(startupPort),
      [`${variableName(extracted)}_URL`]: `http://127.0.0.1:${servicePort}`,
      // On a busy machine, a slow service must not be taken for one that hangs.
      SERVICE_TIMEOUT_MS: '30000',
    },
    service: {
      SHOP_EXTRACTED: extracted,
      SHOP_APP: 'service',
      PORT: String(servicePort),
      ...(extracted !== 'identity' && {
        AUTH_JWKS_URL: `http://127.0.0.1:${startupPort}/api/v1/identity/jwks`,
      }),
    },
  };
}
