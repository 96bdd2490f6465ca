#!/usr/bin/env node
import { runCli } from './cli';
import { processIo } from './io';

// Setting the code, and not calling `process.exit`, lets a pipe take all of a long output.
void runCli(process.argv.slice(2), processIo()).then((code) => {
  process.exitCode = code;
});
