// The test file with which a shared sandbox is set up, before any feature file runs in it.
export {};
