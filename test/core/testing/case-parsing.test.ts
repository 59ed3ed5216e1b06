import assert from 'node:assert/strict';
import fc from 'fast-check';
import { resultsOfCases } from '../../../src/core/testing/cases/case-results';
import { catch2, catch3 } from '../../../src/core/testing/cases/catch2';
import { doctest } from '../../../src/core/testing/cases/doctest';
import { googleTest } from '../../../src/core/testing/cases/googletest';
import { handsOver, summarize } from '../../../src/core/testing/cases/main-function';
import { seeded } from '../../support/core';
import { testCase } from './support';

const locate = (file, line) => file && { file, line: Number(line) };
const frameworks = [googleTest, catch2, catch3, doctest];

/** The outcomes of the cases "a", "b" and "c", at the lines 10, 20 and 30. */
function outcomesOf(framework, output, { outcome = 'failed', status = 'Failed', review } = {}) {
  const cases = ['a', 'b', 'c'].map((name, index) => ({
    id: name,
    name,
    location: locate('t.cpp', 10 * index + 10),
  }));
  const { results, unexplained } = resultsOfCases(
    { framework, locate, args: [], cases, reportsElsewhere: false },
    { report: { test: testCase('t'), status, output }, result: { outcome }, review, findFailures: () => [] },
  );
  return [
    ...[...results.values()].map((result) => result.outcome),
    ...unexplained.map(({ message }) => message),
  ];
}

describe('reading what a program does with its command line', () => {
  const main = (body) => `int main(int argc, char* argv[]) { ${body} }`;
  const init = 'testing::InitGoogleTest(&argc, argv);';
  for (const [expected, framework, code, other = ''] of [
    [true, googleTest, main(`try { ${init} return RUN_ALL_TESTS(); } catch (...) {}`)],
    [
      true,
      googleTest,
      'auto main(int n, char **v) -> int { InitGoogleMock(&n, v); return RUN_ALL_TESTS(); }',
    ],
    [
      true,
      googleTest,
      main('return run(argc, argv);'),
      `int run(int argc, char **argv) { ${init} RUN_ALL_TESTS(); }`,
    ],
    [
      false,
      googleTest,
      main('return serve(argc, argv);'),
      `int run(int argc, char **argv) { ${init} RUN_ALL_TESTS(); }`,
    ],
    [false, googleTest, main(`${init} return serve();`)],
    [
      false,
      googleTest,
      main(`/* ${init} */ puts("${init}");\n#if 0\n${init}\n#endif\nreturn RUN_ALL_TESTS();`),
    ],
    [false, googleTest, `int main() { int argc = 1; char *argv[] = {0}; ${init} return RUN_ALL_TESTS(); }`],
    [true, catch2, main('return Catch::Session().run(argc, argv);')],
    [false, catch2, main('return Catch::Session().run();')],
    [false, catch2, main('return app.run(argc, argv);')],
    [true, doctest, main('doctest::Context context{argc, argv}; return context.run();')],
    [false, doctest, main('doctest::Context context; context.run(); return serve(argc, argv);')],
  ]) {
    it(`${expected ? 'trusts' : 'does not trust'} ${JSON.stringify(code)}`, () =>
      assert.equal(handsOver(summarize(code), [summarize(other)], framework.signs), expected));
  }
});

describe('the output of a test program', () => {
  it('gives the cases of Catch2 3, and of a GoogleTest that writes no file', async () => {
    const file = `<?xml version="1.0"?><MatchingTests><TestCase><Name>a &lt; b</Name><ClassName/><Tags>[!mayfail]</Tags>
      <SourceInfo><File>t.cpp</File><Line>7</Line></SourceInfo></TestCase></MatchingTests>`;
    assert.deepEqual(await catch3.parseListing({ file }, locate), [
      { name: 'a < b', location: { file: 't.cpp', line: 7 }, expectation: 'may fail' },
    ]);
    const stdout = 'Starting up\n  slowly\nT/0.  # TypeParam = int\n  A\n  B/1  # GetParam() = 2\n';
    assert.deepEqual(googleTest.parseListing({ stdout, file: '' }, locate), [
      { name: 'T/0.A' },
      { name: 'T/0.B/1' },
    ]);
  });

  it('passes no case before a crash if Catch2 has shuffled them', () => {
    const rule = '-'.repeat(79);
    const crash = [
      rule,
      'b',
      rule,
      't.cpp:20',
      '.'.repeat(79),
      '',
      't.cpp:21: FAILED:',
      'due to a fatal error condition:',
    ];
    const runOf = (version) => [
      'Randomness seeded to: 1',
      `t is a Catch2 v${version} host application.`,
      ...crash,
    ];
    assert.deepEqual(outcomesOf(catch3, runOf('3.8.1')), ['passed', 'failed', 'skipped']);
    assert.deepEqual(outcomesOf(catch3, runOf('3.10.0')), ['skipped', 'failed', 'skipped']);
  });

  it("gives a checker's fault to the case that it happened in, and passes no case that was not checked", () => {
    const output = ['[doctest] test cases: 3 | 3 passed | 0 failed'];
    const stack = [{ message: 'DOCTEST_ANON_FUNC_4()', file: 't.cpp', line: 22 }];
    const faults = [{ message: 'overflow', stack }, { message: 'leak' }];
    assert.deepEqual(outcomesOf(doctest, output, { review: { faults } }), [
      'passed',
      'failed',
      'passed',
      'leak',
    ]);
    const review = { faults: [], doubt: 'It was not checked.' };
    assert.deepEqual(outcomesOf(doctest, output, { outcome: 'skipped', review }), [
      'skipped',
      'skipped',
      'skipped',
    ]);
  });

  it('passes no case unless it says so, whatever else it has', async () => {
    const line = fc.oneof(
      fc.string(),
      fc.constantFrom(
        '[ RUN      ] a',
        '[  FAILED  ] a (1 ms)',
        '-'.repeat(79),
        '.'.repeat(79),
        '='.repeat(79),
        '',
      ),
      fc.constantFrom(
        't.cpp:10:',
        'TEST CASE:  a',
        't.cpp:11: ERROR: x',
        'a',
        't.cpp:10',
        't.cpp:11: FAILED:',
      ),
    );
    await fc.assert(
      fc.asyncProperty(
        fc.constantFrom(...frameworks),
        fc.array(line, { maxLength: 30 }),
        async (framework, lines) => {
          const text = lines.join('\n');
          assert.ok(
            Array.isArray(await framework.parseListing({ args: [], stdout: text, file: text }, locate)),
          );
          assert.ok(!outcomesOf(framework, lines).includes('passed'));
        },
      ),
      seeded,
    );
  });
});
