// Compiles this repository's own tests and the source that they import. Sucrase only strips types,
// and takes a tenth of the time of the TypeScript compiler. The example and the projects that the
// tests write go through the preset's transformer.
const { hash } = require("node:crypto");
const { getVersion, transform } = require("sucrase");

module.exports = {
  getCacheKey: (source, file, { instrument }) =>
    hash("sha1", [getVersion(), file, instrument, source].join("\0")),
  process(source, file) {
    const { code, sourceMap } = transform(source, {
      filePath: file,
      transforms: ["typescript", "imports", "jest"],
      disableESTransforms: true,
      sourceMapOptions: { compiledFilename: file },
    });
    return { code, map: sourceMap };
  },
};
