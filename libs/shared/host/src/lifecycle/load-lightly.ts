// Imported before anything else. Nearly all that a package makes as it loads stays alive, which V8
// takes for a busy app: it adds some 40 MB to its young generation, and keeps them while idle.
import { letYoungGenerationGrow } from './heap';

letYoungGenerationGrow(false);
setImmediate(letYoungGenerationGrow, true);
