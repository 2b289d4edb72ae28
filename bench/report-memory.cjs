// Preloaded into every measured process: reports its peak memory and processor time on descriptor 3.
process.on('exit', () =>
  process.getBuiltinModule('node:fs').writeSync(3, JSON.stringify(process.resourceUsage())),
);
