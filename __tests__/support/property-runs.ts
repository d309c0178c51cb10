/** The number of values for a property test: all in the slow suite, and else the first fifth. */
export const runsOf = (all: number) => (process.env.TEST_ALL_VALUES ? all : all / 5);
