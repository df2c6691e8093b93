import fc from 'fast-check';
import { Name } from './name';

it.each([
  'Customer Support',
  'customerSupport',
  'CustomerSupport',
  'CUSTOMER_SUPPORT',
  ' customer--support ',
])('reads "%s" as the same two words', (text) => {
  expect(Name.parse(text, 'a context')).toMatchObject({ words: ['customer', 'support'] });
});

it.each([
  ['APIKey', 'api-key'],
  ['oauth2Client', 'oauth2-client'],
  ['b2b', 'b2b'],
  ['B2B', 'b2b'],
  ['area 51', 'area-51'],
])('spells %s as %s', (text, kebab) => {
  expect(Name.parse(text, 'a context').kebab).toBe(kebab);
});

it.each(['', '2fa', '../up', 'a/b', 'café', "it's", 'a\nb'])('refuses %j', (text) => {
  expect(() => Name.parse(text, 'a context')).toThrow('cannot name a context');
});

it('inflects only its last word', () => {
  expect(Name.of('sales person').plural.kebab).toBe('sales-people');
  expect(Name.of('order categories').singular.kebab).toBe('order-category');
});

it('reads each of its own spellings back', () => {
  const words = fc.array(fc.stringMatching(/^[a-z]{2,6}\d?$/), { minLength: 1, maxLength: 4 });
  fc.assert(
    fc.property(words, (expected) => {
      const { kebab, snake, constant, pascal, camel } = Name.of(expected.join(' '));
      for (const spelling of [kebab, snake, constant, pascal, camel]) {
        expect(Name.of(spelling).words).toEqual(expected);
      }
    }),
    { seed: 1 },
  );
});
