// Nx finds this plugin through the alias of this file, and its generators in generators.json.
export {};
