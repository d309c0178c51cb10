/** For the `runner` option of a Jest config. */
declare const Runner: new (...args: never[]) => object;
export = Runner;
