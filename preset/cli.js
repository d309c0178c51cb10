#!/usr/bin/env node
const { load } = require("../dist/loader");

load("./cli/main").main(process.argv);
