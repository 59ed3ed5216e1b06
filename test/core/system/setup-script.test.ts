import assert from 'node:assert/strict';
import { Environment } from '../../../src/core/system/environment';
import { environmentAfter, parseScriptCall } from '../../../src/core/system/setup-script';
import { openWorkspace } from '../../support/core';

async function changesBy(script, call = (root) => `${root}/env $et.sh`) {
  const { host, root, workspace } = openWorkspace({ files: { 'env $et.sh': script }, env: { OLD: 'old' } });
  const context = { host, log: workspace.log, cwd: root };
  const after = await environmentAfter(await parseScriptCall(call(root), context), host.environment, context);
  return Object.fromEntries(after.changesFrom(host.environment));
}

describe('setup scripts', () => {
  for (const [title, script, expected, call] of [
    ['sets, changes and unsets', 'export A=1; unset OLD', { A: '1', OLD: undefined }],
    ['chatter', 'echo B=2; echo C=3 >&2; printf "\\0\\0"; export A=1', { A: '1' }],
    ['chatter at exit', 'trap "echo B=2" EXIT; export A=1', { A: '1' }],
    ['exported functions', 'f() { echo X=1; }; export -f f; export A=1', { A: '1' }],
    ['multi-line and empty values', 'export A="x\nB=y\n" E=', { A: 'x\nB=y\n', E: '' }],
    ['names that differ in case', 'export a=1 A=2', { a: '1', A: '2' }],
    [
      'strict mode, another IFS and a broken PATH',
      'set -euo pipefail; IFS=A; export PATH=/none',
      { PATH: '/none' },
    ],
    ['changing directory and reading input', 'cd /; read -r x; export A="[$x]"', { A: '[]' }],
    [
      'arguments after a bare path',
      'export A="$1|$2"',
      { A: 'x|y z' },
      (root) => `${root}/env $et.sh x "y z"`,
    ],
    ['arguments after a quoted path', 'export A="$1"', { A: 'x' }, (root) => `"${root}/env $et.sh" x`],
    ['a relative path', 'export A=1', { A: '1' }, () => 'env $et.sh'],
  ]) {
    it(title, async () => assert.deepEqual(await changesBy(script, call), expected));
  }

  for (const [title, script, message, call] of [
    ['a failure', 'echo "no SDK here"; return 3', /failed with exit code 3\. no SDK here/],
    ['an exit', 'exit 0', /ended the shell.*"return"/],
    ['a missing script', '', /missing\.sh: No such file/, () => './missing.sh'],
  ]) {
    it(`reports ${title}`, () => assert.rejects(changesBy(script, call), message));
  }
});

describe('environments', () => {
  it('ignore the case of names on Windows only, and keep the first spelling', () => {
    const merged = (platform) =>
      Environment.of({ Path: 'a' }, platform)
        .with([['PATH', 'b']])
        .toRecord();
    assert.deepEqual(merged('win32'), { Path: 'b' });
    assert.deepEqual(merged('linux'), { Path: 'a', PATH: 'b' });
  });
});
