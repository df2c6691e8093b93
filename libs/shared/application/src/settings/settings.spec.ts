import { Length, Matches } from 'class-validator';
import { Secret } from '../fields/decorators';
import { PlatformSettings } from './platform-settings';
import { type Environment, SettingsReader } from './settings';

async function read(type, environment: Environment, prefix?: string) {
  const reader = new SettingsReader(environment);
  return { settings: await reader.read(type, prefix), problems: reader.problems };
}

it('reads numbers, switches and lists, and takes an empty value for none', async () => {
  const { settings, problems } = await read(PlatformSettings, {
    PORT: ' 8080 ',
    SAMPLE_DATA: 'Off',
    TRUSTED_PROXIES: '10.0.0.0/8, ::1',
    DATABASE_POOL_SIZE: '',
  });

  expect(problems).toEqual([]);
  expect(settings).toMatchObject({
    port: 8080,
    sampleData: false,
    trustedProxies: ['10.0.0.0/8', '::1'],
    databasePoolSize: 10,
  });
});

it.each([
  ['PORT', '80a'],
  ['ROLE', 'boss'],
  ['SAMPLE_DATA', 'maybe'],
  ['DATABASE_URL', 'mysql://ada:hunter2@db/shop'],
  ['TRUSTED_PROXIES', '10.0.0.0/8.5'],
  ['TRUSTED_PROXIES', '0.0.0.0/0'],
  ['CORS_ORIGINS', 'https://*.example.com'],
])('names a wrong %s without quoting %s', async (name, value) => {
  const { problems } = await read(PlatformSettings, { [name]: value });

  expect(problems).toEqual([expect.stringMatching(new RegExp(`^${name} `))]);
  expect(problems[0]).not.toContain(value);
});

describe('a class of your own', () => {
  class MailSettings {
    @Secret() @Length(1, 20) readonly key!: string;
    @Matches(/@/, { message: 'this is no address' }) readonly replyTo: string = 'a@example.com';
  }

  it('keeps the spaces around a secret', async () => {
    expect((await read(MailSettings, { KEY: ' a ' })).settings.key).toBe(' a ');
  });

  it('names the variable even where the message does not', async () => {
    expect((await read(MailSettings, { MAIL_REPLY_TO: 'a' }, 'MAIL_')).problems).toEqual([
      'MAIL_KEY is required',
      'MAIL_REPLY_TO: this is no address',
    ]);
  });
});
