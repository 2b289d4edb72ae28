// What nearly every run needs. See start-up.js.
import '../src/index.ts';
import '../src/data/sources.ts';
import '../src/data/files/json-lines.ts';
import '../src/data/files/csv.ts';
