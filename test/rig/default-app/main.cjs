/* eslint-disable @typescript-eslint/no-require-imports */
// Stands in for Electron's default app, which the old test runtime lacks: it honours -r, then loads the named folder.
const { app } = require('electron');
const { join, resolve } = require('node:path');

const preloadAt = process.argv.indexOf('-r');
if (preloadAt >= 0) require(process.argv.splice(preloadAt, 2)[1]);
const folder = resolve(process.argv.slice(1).find((argument) => !argument.startsWith('-')));
process.defaultApp = true;
app.setAppPath(folder);
require(join(folder, require(join(folder, 'package.json')).main));
