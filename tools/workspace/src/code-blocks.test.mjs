// Every fenced block of every page is run or checked. docs/contributing.md gives the rules.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { transformWithOxc } from 'vite';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { blocksOf, nameOf, pages, readersFolder } from './code-blocks.mjs';
import { needs } from './outside-tools.mjs';
import { filesUnder, manifestOf, ROOT } from './paths.mjs';

const COMMAND = `'${process.execPath}' '${join(ROOT, 'tools/cli/dist/am186.js')}'`;
const SAMPLE_PROGRAM_STATUS = 5;
const EXAMPLES = filesUnder(join(ROOT, 'docs/examples')).map((path) => readFileSync(path, 'utf8'));

/** Gives standard output. A failure has all that the program printed. */
const run = (cwd, program, ...args) =>
  promisify(execFile)(program, args, { cwd }).then(
    ({ stdout }) => stdout,
    ({ message, stdout }) => expect.fail(`${message}${stdout}`),
  );

async function checkProgram({ page, line, language, code }, folder) {
  // The examples are tests of their own.
  if (EXAMPLES.includes(code)) return;
  const [, source, excerpt] = /^\/\/ (src\/\S+)\n(.*)/s.exec(code) ?? [];
  if (source !== undefined) {
    const squeeze = (text) => text.replace(/\s+/g, ' ').trim();
    const whole = squeeze(readFileSync(join(ROOT, dirname(page), source), 'utf8'));
    for (const piece of excerpt.split('\n\n')) expect(whole).toContain(squeeze(piece));
    return;
  }
  const name = nameOf(code) ?? `line-${line}.${language}`;
  const script = name.replace(/ts$/, 'js');
  writeFileSync(join(folder, name), code);
  if (language === 'ts') {
    const flags = '--noEmit --strict --skipLibCheck --module nodenext --target es2023 --types node';
    await run(folder, join(ROOT, 'node_modules/.bin/tsc'), ...flags.split(' '), name);
    writeFileSync(
      join(folder, script),
      (await transformWithOxc(code, name, { tsconfig: false })).code,
    );
  }
  if (code.includes("from 'vitest'")) return;
  const printed = await run(folder, process.execPath, script);
  for (const [, promised] of code.matchAll(/^ *console\.log\(.*\); \/\/ (.*)$/gm)) {
    expect(printed).toContain(promised);
  }
}

/** A run with no limit may never end, so it passes once it has printed something other than an error. */
async function checkCommand(line, folder, context) {
  const [, script] = /^npm (?:run )?(\S+)/.exec(line) ?? [];
  if (script !== undefined && script !== 'start') {
    expect(manifestOf(ROOT).scripts).toHaveProperty(script);
    return undefined;
  }
  // Any port but 0 might be taken.
  const command = line
    .replace(/^npm start( -- |\s*(#.*)?$)/, (_, gap) => (gap === ' -- ' ? 'am186 ' : 'am186 run'))
    .replace(/(tcp:|--gdb |--port )\d+/, '$10')
    .replace(/^am186/, `exec ${COMMAND}`);
  if (!command.startsWith('exec')) needs(context, command.split(' ')[0]);
  const child = spawn('sh', ['-c', `${command.replace(/ +#.*/, '')} 2>&1`], {
    cwd: folder,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  context.onTestFinished(() => void child.kill('SIGKILL'));
  const isEndless = /' (web|run(?!.*(--for|--until|--script|\.exe|\.com)))/.test(command);
  let printed = '';
  child.stdout.on('data', (chunk) => {
    printed += chunk;
    if (isEndless && /tally|waiting for|workbench is|^(?!am186: )./m.test(printed)) child.kill();
  });
  const [code, signal] = await once(child, 'close');
  const status = child.killed && signal === 'SIGTERM' ? 0 : (code ?? signal);
  const wanted = line.includes('.exe') ? SAMPLE_PROGRAM_STATUS : 0;
  expect([line, status, printed]).toEqual([line, wanted, expect.not.stringContaining('warning:')]);
  return printed;
}

async function checkCommands({ language, code }, folder, context) {
  const text = code.replaceAll('\\\n', '');
  const turns = language === 'sh' ? text.split('\n') : text.split(/^\$ /m);
  for (const turn of turns.filter((one) => one.trim() !== '')) {
    const [line, ...shown] = turn.trimEnd().split('\n');
    const printed = await checkCommand(line, folder, context);
    const steady = (output) =>
      output.replace(/(127\.0\.0\.1:|"hostSeconds":)[\d.]+|\r/g, '').trimEnd();
    if (shown.length > 0) expect(steady(printed)).toBe(steady(shown.join('\n')));
  }
}

async function checkBoard({ line, code }, folder) {
  // A list is a script, which a command on its page must run.
  if (/^- /m.test(code)) return expect(nameOf(code)).toBeDefined();
  const name = nameOf(code) ?? `line-${line}.yaml`;
  writeFileSync(join(folder, name), code);
  const script = `
    import { readFileSync } from 'node:fs';
    import { Machine } from '@am186/system';
    import { readBoardFile } from '@am186/system/board-file';
    const loadModule = (path) => import(path);
    new Machine({ board: await readBoardFile(readFileSync('${name}'), { loadModule }) });`;
  await run(folder, process.execPath, '--input-type=module', '-e', script);
}

async function checkGdb({ code }, folder, context) {
  needs(context, 'gdb');
  const args = 'run tally.bin --symbols tally.map --gdb 0';
  const server = spawn('sh', ['-c', `exec ${COMMAND} ${args} </dev/null`], { cwd: folder });
  context.onTestFinished(() => void server.kill());
  const [port] = /:\d+/.exec((await once(server.stderr, 'data'))[0]);
  const typed = [...code.matchAll(/^\(gdb\) (.*)/gm)].map(([, one]) => one.replace(':1234', port));
  // In a script, the first command that fails ends GDB with an error.
  writeFileSync(join(folder, 'typed.gdb'), [...typed, 'kill'].join('\n'));
  const said = await run(folder, 'sh', '-c', 'gdb -nx -batch -x typed.gdb 2>&1');
  for (const [shown] of code.matchAll(/^(?!\(gdb\)).+/gm)) expect(said).toContain(shown);
}

const CHECKS = {
  js: checkProgram,
  ts: checkProgram,
  sh: checkCommands,
  console: checkCommands,
  yaml: checkBoard,
  gdb: checkGdb,
  json: ({ code }) => JSON.parse(code),
  jsonl: ({ code }) =>
    code
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
};

describe.each(pages())('%s', (page) => {
  let folder;
  beforeAll(() => {
    folder = readersFolder(page);
  });
  afterAll(() => rmSync(folder, { recursive: true }));

  // Text is a diagram, a synopsis or a sample of output.
  for (const block of blocksOf(page).filter(({ language }) => language !== 'text')) {
    it(`the block at line ${block.line} works`, async (context) => {
      expect(Object.keys(CHECKS)).toContain(block.language);
      await CHECKS[block.language](block, folder, context);
    });
  }

  it('each link leads to a file, and to a heading in it', () => {
    const text = readFileSync(join(ROOT, page), 'utf8').replace(/^```.*?^```$/gms, '');
    const broken = [...text.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].filter(
      ([, file, anchor]) => {
        const path = join(ROOT, file === '' ? page : join(dirname(page), file));
        return !existsSync(path) || (anchor !== undefined && !anchorsOf(path).includes(anchor));
      },
    );
    expect(broken.map(([link]) => link)).toEqual([]);
  });
});

function anchorsOf(path) {
  const text = readFileSync(path.endsWith('.md') ? path : join(path, 'README.md'), 'utf8');
  return [...text.matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
}
