import fc from 'fast-check';
import { layOut } from './geometry';

const namesOf = (prefix: string, count: number) =>
  Array.from({ length: count }, (_, index) => prefix + index);

it('keeps the boxes of any number of contexts apart and inside the map', () => {
  const layouts = fc
    .tuple(fc.nat(16), fc.nat(10), fc.nat(1200))
    .map(([linked, lone, width]) => layOut(namesOf('a', linked), namesOf('b', lone), width));

  fc.assert(
    fc.property(layouts, ({ centres, node, width, height }) => {
      const points = [...centres.values()];
      for (const { x, y } of points) {
        const covering = points.filter(
          (it) => Math.abs(it.x - x) < node.width && Math.abs(it.y - y) < node.height,
        );
        expect(covering).toEqual([{ x, y }]);
        expect(Math.min(x, width - x)).toBeGreaterThan(node.width / 2);
        expect(Math.min(y, height - y)).toBeGreaterThan(node.height / 2);
      }
    }),
    { seed: 1, numRuns: 300 },
  );
});
