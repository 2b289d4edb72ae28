// What nearly every command needs. See start-up.js.
import '../src/cli/logger.ts';
import '../src/cli/flags.ts';
import '../src/cli/output.ts';
import '../src/cli/sign-flags.ts';
import '../src/cli/status.ts';
import '../src/cli/v8-flags.ts';
