import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { NEWEST_TRIED_V8 } from './heap';

const HEAP = JSON.stringify(require.resolve('./heap'));
const LOAD_LIGHTLY = JSON.stringify(require.resolve('./load-lightly'));
const UNBOUNDED_MB = 128;
const isTried = parseInt(process.versions.v8) <= NEWEST_TRIED_V8;

/** Objects that stay alive are what makes V8 grow its young generation. */
const TOOLS = `
  const kept = [];
  const keep = (count) => { while (count--) kept.push({ a: [count], b: [count] }); };
  const youngMb = () => {
    const half = v8.getHeapSpaceStatistics().find((it) => it.space_name === 'new_space');
    return 2 * 2 ** Math.round(Math.log2((half.space_used_size + half.space_available_size) / 2 ** 20));
  };
  const youngMbUnderLoad = async () => {
    let largest = 0;
    for (let turn = 0; turn < 600 && largest < ${UNBOUNDED_MB}; turn++) {
      keep(5000);
      await new Promise(setImmediate);
      largest = Math.max(largest, youngMb());
    }
    return largest;
  };
  // The flag stands for the default of Node 24, so that every Node shows the same.
  const asIfByDefault = () => (process.execArgv = []);`;

async function valueOf(script: string) {
  const flags = [`--max-semi-space-size=${UNBOUNDED_MB / 2}`, '-r', '@swc-node/register'];
  const program = `${TOOLS} (async () => { ${script} })().then(JSON.stringify).then(console.log)`;
  const { stdout, stderr } = await promisify(execFile)(process.execPath, [...flags, '-e', program]);
  expect(stderr).toBe('');
  return Number(stdout);
}

describe('the young generation', () => {
  it('stays as it is while packages load, and grows afterwards', async () => {
    const grownWhileLoading = `
      require(${LOAD_LIGHTLY});
      const before = youngMb();
      keep(500_000);
      return youngMb() - before;`;
    const afterwards = `require(${LOAD_LIGHTLY}); return youngMbUnderLoad();`;

    expect((await valueOf(grownWhileLoading)) > 0).toBe(!isTried);
    expect(await valueOf(afterwards)).toBe(UNBOUNDED_MB);
  });

  it('stops at 64 MB', async () => {
    const script = `asIfByDefault(); require(${HEAP}).limitHeapGrowth(); return youngMbUnderLoad();`;

    expect(await valueOf(script)).toBe(isTried ? 64 : UNBOUNDED_MB);
  });

  it('grows as far as the user has chosen', async () => {
    const script = `require(${HEAP}).limitHeapGrowth(); return youngMbUnderLoad();`;

    expect(await valueOf(script)).toBe(UNBOUNDED_MB);
  });
});
