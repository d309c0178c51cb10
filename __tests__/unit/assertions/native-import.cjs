// Loaded by Node and not by Jest, so that this `import` is the real one.
module.exports = (name) => import(name);
