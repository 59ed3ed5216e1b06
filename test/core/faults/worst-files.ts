// Run as a program under a memory cap: gives each worst case to the real reader, and prints what it said.
import { mkdtempSync } from 'node:fs';
import path from 'node:path';
import { DocumentError } from '../../../src/core/documents/document';
import { readTextFile } from '../../../src/core/documents/text-file';
import { readKits } from '../../../src/core/kits/kits-file';
import { readPresets } from '../../../src/core/presets/read-presets';
import { Environment } from '../../../src/core/system/environment';
import { LineSplitter } from '../../../src/core/system/line-splitter';
import { readVariantsFile } from '../../../src/core/variants/variants-file';
import { writeFiles } from '../../support/files';

const MB = 1024 * 1024;
const ALMOST_16_MB = 16 * MB - 100;
const YAML_LIMIT = 256 * 1024;
const ALMOST_ALL_VALUES = 199_990;
const ACCEPTED = /^accepted$/;

const fill = (unit, size = ALMOST_16_MB) => unit.repeat(size / unit.length);
const list = (count, item) => Array.from({ length: count }, (_, index) => item(index)).join();
const nested = (depth) => '['.repeat(depth) + ']'.repeat(depth);

async function presetsIn(sourceDirectory, text, others = {}) {
  writeFiles(sourceDirectory, { 'CMakePresets.json': `{"version":6,${text}}`, ...others });
  const environment = Environment.of({}, process.platform);
  return readPresets({ sourceDirectory, environment, allowComments: true, allowUnsupportedVersions: false });
}

const presets = (text) => (folder) => presetsIn(folder, text());

const including = (count, text) => (folder) => {
  const names = Array.from({ length: count }, (_, index) => `${index}.json`);
  const content = `{"version":6,"vendor":{"a":${text()}}}`;
  const files = Object.fromEntries(names.map((name) => [name, content]));
  return presetsIn(folder, `"include":${JSON.stringify(names)}`, files);
};

const reading = (name, reader) => (text) => async (folder) => {
  writeFiles(folder, { [name]: text() });
  return reader(await readTextFile(path.join(folder, name)));
};
const kits = reading('kits.json', readKits);
const variants = reading('variants.json', readVariantsFile);
const yaml = reading('variants.yaml', readVariantsFile);

function endlessLine() {
  const splitter = new LineSplitter(String);
  for (let megabytes = 0; megabytes < 512; megabytes++) splitter.push(Buffer.alloc(MB, 'x'));
  return { problems: [{ message: `cut at ${splitter.end()[0].length / MB} MB` }] };
}

export const worstCases = {
  'a file just over 16 MB': [kits(() => fill(' ', 16 * MB + 1)), /limit of 16 MB/],
  '16 MB of spaces': [kits(() => `[${fill(' ')}]`), ACCEPTED],
  '16 MB of lines before many mistakes': [
    kits(() => `[${fill('\n', 15 * MB)}${fill('0,', 400)}]`),
    /must be an object/,
  ],
  '16 MB of escapes': [kits(() => `[{"name":"${fill('\\n')}"}]`), ACCEPTED],
  '16 MB of raw line breaks and escapes': [presets(() => `"vendor":{"a":"${fill('\n\\t')}"}`), ACCEPTED],
  'millions of tiny values': [kits(() => `[${fill('{},')}]`), /limit of 200000/],
  'millions of mistakes': [presets(() => `"configurePresets":[${fill('0,')}]`), /limit of 200000/],
  'as many wrong presets as fit': [
    presets(() => `"workflowPresets":[${list(ALMOST_ALL_VALUES, () => '{}')}]`),
    /is missing/,
  ],
  'as many wrong variables as fit': [
    presets(
      () =>
        `"configurePresets":[{"name":"a","cacheVariables":{${list(ALMOST_ALL_VALUES, (i) => `"v${i}":0`)}}}]`,
    ),
    /"cacheVariables.v0" must be/,
  ],
  'as many wrong settings as fit': [
    kits(() => `[{"name":"a","cmakeSettings":{${list(ALMOST_ALL_VALUES, (i) => `"v${i}":{}`)}}}]`),
    /"cmakeSettings.v0/,
  ],
  '10,000 presets': [
    presets(() => `"configurePresets":[${list(10_000, (i) => `{"name":"p${i}"}`)}]`),
    ACCEPTED,
  ],
  'as many numbered choices as fit': [
    variants(() => `{"a":{"choices":{${list(ALMOST_ALL_VALUES, (i) => `"${i}":{}`)}}}}`),
    ACCEPTED,
  ],
  '100 levels': [presets(() => `"vendor":{"a":${nested(98)}}`), ACCEPTED],
  '101 levels': [presets(() => `"vendor":{"a":${nested(99)}}`), /limit of 100 levels/],
  'millions of levels': [kits(() => fill('[')), /limit of 100 levels/],
  '1,000 includes': [including(1000, () => '0'), ACCEPTED],
  '1,001 includes': [including(1001, () => '0'), /limit of 1000\./],
  'includes that are too large together': [including(3, () => `"${fill('x', 6 * MB)}"`), /limit of 16 MB/],
  'includes with too many values together': [
    including(40, () => `[${list(100_000, () => '{}')}]`),
    /limit of 200000 values/,
  ],
  'YAML just over 256 KB': [yaml(() => fill('- 0\n', YAML_LIMIT + 4)), /limit of 256 KB for YAML/],
  'YAML with 256 KB of text': [
    yaml(() => `a: {choices: {b: {long: "${fill('x', YAML_LIMIT - 100)}"}}}`),
    ACCEPTED,
  ],
  'YAML with 256 KB of tiny values': [yaml(() => fill('- 0\n', YAML_LIMIT)), /limit of 50000 tokens/],
  'YAML with as many mistakes as fit': [yaml(() => fill(']', 49_000)), /Unexpected/],
  'YAML with 256 KB of wrong escapes': [
    yaml(() => `a: "${fill('\\q', YAML_LIMIT - 100)}"`),
    /Invalid escape/,
  ],
  'YAML with as many numbered choices as fit': [
    yaml(() => `a: {choices: {${list(7000, (i) => `${i}: {}`)}}}`),
    ACCEPTED,
  ],
  'an output line of 512 MB': [endlessLine, /cut at 1 MB/],
};

async function main(parent) {
  for (const [title, [read]] of Object.entries(worstCases)) {
    let message;
    try {
      message = (await read(mkdtempSync(path.join(parent, 'case-')))).problems[0]?.message ?? 'accepted';
    } catch (error) {
      if (!(error instanceof DocumentError)) throw error;
      message = error.problem.message;
    }
    console.log(JSON.stringify([title, message]));
  }
}

if (require.main === module) void main(process.argv[2]);
