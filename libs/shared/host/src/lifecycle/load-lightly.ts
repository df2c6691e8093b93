// Imported before anything else. Nearly all that a package makes as it loads stays alive, which V8
// takes for a busy app: it adds some 40 MB to its young generation, and keeps them while idle.
import { setFlagsFromString } from 'node:v8';

/** That of Node 24. V8 complains of a flag that it does not know. */
const NEWEST_TRIED_V8 = 13;

if (parseInt(process.versions.v8) <= NEWEST_TRIED_V8) {
  setFlagsFromString('--semi-space-growth-factor=1');
  setImmediate(setFlagsFromString, '--semi-space-growth-factor=2');
}
