import vm from "node:vm";
import { lazy } from "../../../util/memoize";

/**
 * Jest 30 compiles itself and every package anew for each test file, which is a quarter of the time
 * of a small one. This hands V8 the code that it made the last time. Only packages whose text is
 * unchanged are cached, so coverage and the user's own files are not touched.
 */
export const cacheCompiledPackages = lazy(() => {
  const { compileFunction } = vm;
  const compiled = new Map<string, { source: string; cachedData?: Buffer }>();
  vm.compileFunction = (code, parameters, options = {}) => {
    const { filename = "", cachedData, produceCachedData } = options;
    if (!/[\\/]node_modules[\\/]/.test(filename) || (cachedData ?? produceCachedData))
      return compileFunction(code, parameters, options);
    const key = `${filename}\n${parameters?.join()}`;
    const known = compiled.get(key);
    if (known?.source === code && known.cachedData)
      return compileFunction(code, parameters, { ...options, cachedData: known.cachedData });
    // Code from a cache loses its way to import(). And what is compiled only once is not worth
    // storing.
    const result = compileFunction(code, parameters, {
      ...options,
      produceCachedData: known?.source === code && !/\bimport\s*\(/.test(code),
    });
    compiled.set(key, { source: code, cachedData: result.cachedData });
    return result;
  };
});
