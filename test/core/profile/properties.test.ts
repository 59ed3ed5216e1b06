import assert from 'node:assert/strict';
import fc from 'fast-check';
import { graphOf } from '../../../src/core/build-log/build-graph';
import { readNinjaGraph, variableOf } from '../../../src/core/build-log/ninja-graph';
import { parseNinjaLog } from '../../../src/core/build-log/ninja-log';
import { parseMakeRules, parseNinjaDependencies } from '../../../src/core/build-log/recorded-dependencies';
import { idleCoresOf, lanesOf } from '../../../src/core/profile/schedule';
import { StepOrder } from '../../../src/core/profile/step-order';
import { readTimeTraces } from '../../../src/core/profile/time-trace';
import { scratch, seeded } from '../../support/core';

const fileName = fc.string({ unit: fc.constantFrom(...'ab é$:#'), minLength: 1 }).map((name) => `x${name}y`);
const fileNames = fc.uniqueArray(fileName, { minLength: 1, maxLength: 5 });
const spans = fc.array(fc.tuple(fc.nat(50), fc.nat(20)).map(([start, time]) => ({ start, end: start + time })));
const edge = (name, inputs, orderOnly = []) => ({ outputs: [`${name}`], inputs: inputs.map(String), orderOnly: orderOnly.map(String) });

describe('what a build leaves behind', () => {
  it('gives the whole lines of a log, wherever it is cut', () => {
    const property = fc.property(fileNames, fc.nat(), (names, cut) => {
      const body = names.map((name, index) => `${index}\t${index + 5}\t0\t${name}\tabc\n`).join('');
      const kept = body.slice(0, cut % (body.length + 1));
      const { runs, damagedLines } = parseNinjaLog(`# ninja log v6\n${kept}`, 'log');
      assert.deepEqual(runs.flatMap(({ outputs }) => outputs), names.slice(0, kept.split('\n').length - 1));
      assert.equal(damagedLines, /[^\n]$/.test(kept) ? 1 : 0);
    });
    fc.assert(property, seeded);
  });

  it("reads Windows's file times", () => {
    const { runs } = parseNinjaLog('# ninja log v5\r\n0\t1\t7257704000000000\ta.obj\tf\r\n', 'log');
    assert.equal(new Date(runs[0].fileTime).toISOString(), '2024-01-01T00:00:00.000Z');
  });

  it('gives recorded dependencies, and survives any damage to them', () => {
    const words = (...values) => Buffer.from(new Int32Array(values).buffer);
    const property = fc.property(fileNames, fc.nat(), fc.nat(255), (names, place, byte) => {
      const paths = names.flatMap((name, id) => {
        const padded = Buffer.alloc(Math.ceil(Buffer.byteLength(name) / 4) * 4);
        padded.write(name);
        return [words(padded.length + 4), padded, words(~id)];
      });
      const list = words((1 << 31) | (12 + 4 * names.length), 0, 0, 0, ...names.keys());
      const bytes = Buffer.concat([Buffer.from('# ninjadeps\n'), words(4), ...paths, list]);
      assert.deepEqual(parseNinjaDependencies(bytes), { byOutput: new Map([[names[0], names]]), isDamaged: false });
      assert.ok(!parseNinjaDependencies(bytes.subarray(0, place % bytes.length))?.byOutput.size);
      bytes[place % bytes.length] = byte;
      assert.doesNotThrow(() => parseNinjaDependencies(bytes));
    });
    fc.assert(property, seeded);
  });

  it('gives back the paths of a depfile', () => {
    const property = fc.property(fileNames, (names) => {
      const escaped = names.map((name) => name.replace(/[ #]/g, '\\$&').replaceAll('$', '$$$$'));
      assert.deepEqual(parseMakeRules(`a.o: ${escaped.join(' \\\n ')}\n`, 'linux')[0].inputs, names);
    });
    fc.assert(property, seeded);
  });

  it('gives back the paths of a Ninja file', async () => {
    const cases = fc.sample(fc.tuple(fileNames, fileNames, fileNames), seeded);
    const escaped = (names) => names.map((name) => name.replace(/[ $:]/g, '$$$&')).join(' $\n  ');
    const statements = cases.map(([a, b, c]) => `build ${escaped(a)}: R | ${escaped(b)} || ${escaped(c)}\n  V = 1$$\n`);
    const folder = scratch({
      'build.ninja': `include other.ninja\n${statements.join('')}build \${top}a\\b: phony\n`,
      'other.ninja': 'top = C$:\\\n',
    });
    const { edges } = await readNinjaGraph(folder, 'build.ninja', 'win32');
    assert.deepEqual(edges.map(({ outputs, inputs, orderOnly }) => [outputs, inputs, orderOnly]), [...cases, [['C:/a/b'], [], []]]);
    assert.equal(variableOf(edges[0], 'V'), '1$');
  });

  it("reads the headers of a newer Clang's trace, and counts a recursive template once", async () => {
    const template = (ts, dur, detail) => ({ name: 'InstantiateClass', ph: 'X', ts, dur, args: { detail } });
    const traceEvents = [
      { name: 'Source', ph: 'b', ts: 0, args: { detail: 'a.h' } },
      { name: 'Source', ph: 'e', ts: 9000 },
      template(1000, 1000, 'n::T<V<1>>::operator<<'),
      template(0, 5000, 'n::T<2>::operator<<'),
    ];
    const buildDirectory = scratch({ 'a.c.json': { traceEvents } });
    const { parsedHeaders, templates } = await readTimeTraces({ buildDirectory, steps: [{ kind: 'compile', output: 'a.c.o' }] });
    assert.equal(parsedHeaders[0].seconds, 0.009);
    assert.deepEqual(templates.map(({ name, seconds, count }) => [name, seconds, count]), [['n::T::operator<<', 0.005, 2]]);
  });
});

describe('the analysis of a build', () => {
  it('needs no more lanes than steps ran at once, and accounts for every core', () => {
    const property = fc.property(spans, (all) => {
      const lanes = lanesOf(all);
      for (const a of all)
        for (const b of all) assert.ok(a === b || lanes.get(a) !== lanes.get(b) || a.end <= b.start || b.end <= a.start);
      const atOnce = all.map(({ start }) => all.filter((other) => other.start <= start && start <= other.end).length);
      assert.ok(new Set(lanes.values()).size <= Math.max(0, ...atOnce));
      const whole = all.length && Math.max(...all.map(({ end }) => end)) - Math.min(...all.map(({ start }) => start));
      const work = all.reduce((sum, { start, end }) => sum + end - start, 0);
      assert.equal(idleCoresOf(all, 100).idleSeconds, (100 * whole - work) / 1000);
    });
    fc.assert(property, seeded);
  });

  it('agrees with a plain search on the heaviest chain and on what runs again', () => {
    const earlier = fc.array(fc.nat(), { maxLength: 2 });
    const steps = fc.array(fc.tuple(earlier, earlier, fc.option(fc.nat(9))), { minLength: 1, maxLength: 40, size: 'max' });
    const property = fc.property(steps, (rows) => {
      const before = (picks, index) => (index === 0 ? [] : picks.map((pick) => pick % index));
      const edges = rows.map(([inputs, waits], index) => edge(index, before(inputs, index), before(waits, index)));
      const times = new Map(edges.flatMap((one, index) => (rows[index][2] === null ? [] : [[one, rows[index][2]]])));
      const sumOf = (some) => some.reduce((sum, one) => sum + (times.get(one) ?? 0), 0);
      const order = new StepOrder(graphOf(edges.toReversed()), new Map());

      const weights = [];
      for (const one of edges) weights.push(sumOf([one]) + Math.max(0, ...[...one.inputs, ...one.orderOnly].map((at) => weights[at])));
      assert.equal(sumOf(order.heaviestChain(times)), Math.max(...weights));
      const costs = order.costsOf(edges.map((one) => [one]), times);
      for (const [index, { seconds }] of costs.entries()) {
        const rerun = [edges[index]];
        for (const one of edges) if (one.inputs.some((at) => rerun.includes(edges[at]))) rerun.push(one);
        assert.equal(seconds, sumOf(rerun));
      }
    });
    fc.assert(property, seeded);
  });

  it('follows a chain of any length', () => {
    const edges = Array.from({ length: 50_000 }, (_, index) => edge(index, [index - 1]));
    const times = new Map(edges.map((one) => [one, 1]));
    assert.equal(new StepOrder(graphOf(edges), new Map()).heaviestChain(times).length, 50_000);
  });
});
