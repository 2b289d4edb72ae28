import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { expect } from 'vitest';
import { folderWith, PROJECT, tool } from '../support/command.js';

const PACKAGE = JSON.parse(readFileSync(join(PROJECT, 'package.json'), 'utf8'));

/** A synopsis, and what needs a server: the services tests run those commands. */
const NOT_TO_RUN =
  /\b(TEMPLATE|SOURCE|FILE|NAME)\b|\|(split|stamp)|(postgres|mysql|redis|smtps?):\/\/|--queue/;

/** Types the commands of the docs, one after another, as a user would. Any but those named here is refused. */
export class Terminal {
  output = '';

  constructor(folder) {
    this.cwd = folder;
    const path = [join(folder, 'node_modules/.bin'), dirname(process.execPath), process.env.PATH];
    this.env = { PATH: path.join(delimiter) };
  }

  async type(lines) {
    const commands = lines
      .replaceAll('\\\n', '')
      .replace(/(^| +)# .*/gm, '')
      .split(/\n| && /);
    for (const command of commands.filter(Boolean)) await this.one(command.replace(/^npx (?=fanfold)/, ''));
  }

  async one(command) {
    const [program, ...words] = command.replace(/^(\w+=\S+ )+/, '').split(/ +/);
    if (program === 'cd') this.cwd = join(this.cwd, words[0]);
    else if (program === 'export') {
      const [, name, value] = /^export (\w+)='(.*)'$/.exec(command);
      this.env[name] = value;
    } else if (program === 'npm') checkNpm(words);
    else if (program === 'node' && /^(bench|scripts)\//.test(words[0]))
      expect(existsSync(join(PROJECT, words[0])), command).toBe(true);
    else if (program === 'esbuild') bundleNothing(words);
    else if (program === 'fanfold' && NOT_TO_RUN.test(command)) await this.lookUp(words);
    else if (program === 'fanfold' && words[0] === 'preview') await this.run(`${command} --no-open`);
    else if (['fanfold', 'node', 'openssl'].includes(program)) await this.run(command);
    else throw new Error(`The test does not know how to run: ${command}`);
  }

  /** A command has to succeed. One that prints its address has to answer there, and is then stopped. */
  async run(command) {
    const child = spawn('sh', ['-c', `exec env ${command}`], { cwd: this.cwd, env: this.env });
    const closed = once(child, 'close');
    let answer;
    this.output = '';
    const hear = (chunk) => {
      this.output += chunk;
      const address = /http:\/\/127\.0\.0\.1:\d+\//.exec(this.output)?.[0];
      if (!address) return;
      answer ??= fetch(address)
        .then(async (response) => (await response.arrayBuffer(), response.status), String)
        .finally(() => child.kill());
    };
    child.stdout.on('data', hear);
    child.stderr.on('data', hear);
    child.stdin.end();
    const [status] = await closed;
    expect(answer ? await answer : status, `${command}\n${this.output}`).toBe(answer ? 200 : 0);
    expect(this.output, command).not.toMatch(/warning:/i);
  }

  async lookUp([name, ...words]) {
    await this.run(`fanfold ${name} --help`);
    expect(this.output).toContain(`Usage: fanfold ${name}`);
    const flags = words.join(' ').match(/(?<![\w-])--?[a-z][a-z-]*/g) ?? [];
    const commands = name === 'pdf' ? words[0].split('|') : [];
    expect(this.output.split(/[\s,]+/)).toEqual(expect.arrayContaining([...flags, ...commands]));
  }
}

/** Nothing is installed here. The corpus tests install the packed package. */
function checkNpm([verb, ...words]) {
  if (verb === 'run') expect(Object.keys(PACKAGE.scripts)).toContain(words[0]);
  else if (verb !== 'install') expect(['ci', 'test']).toContain(verb);
  else if (!words[0].endsWith(`/${PACKAGE.name}-${PACKAGE.version}.tgz`))
    expect(Object.keys(PACKAGE.peerDependencies)).toEqual(expect.arrayContaining(words));
}

/** The browser's tests bundle the real build. This shows that esbuild takes the flags. */
function bundleNothing([, ...flags]) {
  const cwd = folderWith({ 'main.js': '' });
  tool(join(PROJECT, 'node_modules/.bin/esbuild'), ['main.js', ...flags], { cwd });
}
