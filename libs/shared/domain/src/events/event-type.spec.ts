import { defineEvent } from './event-type';
import { shape } from './shape';

const definition = {
  name: 'billing.invoice-sent',
  version: 3,
  description: 'An invoice went out.',
  data: { to: shape.list(shape.text), total: shape.money, note: shape.optional(shape.text) },
};

const InvoiceSent = defineEvent({
  ...definition,
  upcast: {
    1: ({ dollars, ...rest }: { dollars: string }) => ({
      ...rest,
      total: { amount: dollars, currency: 'USD' },
    }),
    2: (data: { to: string }) => ({ ...data, to: [data.to] }),
  },
});

const current = { to: ['a'], total: { amount: '5.00', currency: 'USD' } };

describe('an event type', () => {
  it('upcasts through every version in between', () => {
    expect(InvoiceSent.read(1, { to: 'a', dollars: '5.00' })).toEqual(current);
    expect(InvoiceSent.read(3, current)).toEqual(current);
  });

  it.each([
    [{ ...current, to: ['a', 7] }, 'data.to[1] must be text'],
    [{ ...current, total: { amount: 'five', currency: 'USD' } }, 'data.total must be money'],
    ['garbage', 'data must be an object'],
  ])('names the fault in stored data', (data, fault) => {
    expect(() => InvoiceSent.read(3, data)).toThrow(fault);
  });

  it('refuses a version from newer code', () => {
    expect(() => InvoiceSent.read(4, current)).toThrow('has version 4; this code reads 3');
  });

  it('cannot be defined without its upcasters, or without its context', () => {
    expect(() => defineEvent(definition)).toThrow('lacks an upcaster from version 1');
    expect(() => defineEvent({ ...definition, name: 'InvoiceSent' })).toThrow('must be like');
  });

  it('requires the fields that are not optional', () => {
    expect(InvoiceSent.shape.schema.required).toEqual(['to', 'total']);
  });
});
