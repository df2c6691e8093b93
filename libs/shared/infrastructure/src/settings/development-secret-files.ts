import { randomBytes } from 'node:crypto';
import { link, mkdir, readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { DevelopmentSecrets, PlatformSettings } from '@cleave/shared/application';
import { Injectable } from '@nestjs/common';

@Injectable()
export class DevelopmentSecretFiles extends DevelopmentSecrets {
  constructor(private readonly settings: PlatformSettings) {
    super();
  }

  async get(name: string): Promise<string> {
    const folder = join(this.settings.dataDir, 'secrets');
    const file = join(folder, name);
    const draft = `${file}.${randomBytes(6).toString('hex')}`;
    await mkdir(folder, { recursive: true });
    await writeFile(draft, randomBytes(12).toString('hex'), { mode: 0o600 });
    try {
      // Linking fails if the file exists, so replicas that start together agree on one secret.
      await link(draft, file);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
    } finally {
      await rm(draft);
    }
    return (await readFile(file, 'utf8')).trim();
  }
}
