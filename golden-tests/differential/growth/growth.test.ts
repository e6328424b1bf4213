// Guards a sample of the growth tester's programs without a clock or a peer: by the fuel that they burn, and by the
// bytes that they allocate, which shows the copying that burns none.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { GCProfiler, getHeapStatistics } from 'node:v8';
import { VM } from '../../../api/index.ts';
import { metered } from '../../../vm/values/metered.ts';
import { Random } from '../random.ts';
import { groupByKind } from './kinds.ts';
import { KNOWN_CLIFFS } from './known-cliffs.ts';
import { generateProgram, isOfKind, kindNamed, nameOf, programNamed, sourceOf } from './programs.ts';

const SAMPLE = Number(process.env.GROWTH_SAMPLE ?? 80);
const SIZE = 200;

/** For ten times the size. Linear growth gives 10 and quadratic 100. */
const MOST_GROWTH = 30;

/** What V8 allocates for itself, as it compiles, varies from run to run. */
const SPARE_BYTES = 4 * 2 ** 20;

function bytesAllocatedBy(action) {
  const profiler = new GCProfiler();
  const before = getHeapStatistics().used_heap_size;
  profiler.start();
  let bytes = 0;
  try {
    action();
    bytes = getHeapStatistics().used_heap_size - before;
  } finally {
    for (const { beforeGC, afterGC } of profiler.stop().statistics) {
      bytes += beforeGC.heapStatistics.usedHeapSize - afterGC.heapStatistics.usedHeapSize;
    }
  }
  return bytes;
}

function costOf(source, budget) {
  let work = 0;
  const bytes = bytesAllocatedBy(() => {
    work = metered(budget, () => new VM({ maxStack: 1_000_000 }).evaluateSnippet(source)).work;
  });
  return { work, bytes };
}

function checkGrowth(sourceAt) {
  const small = costOf(sourceAt(SIZE), 10_000 * SIZE);
  const large = costOf(sourceAt(10 * SIZE), MOST_GROWTH * small.work);
  assert.ok(large.bytes <= MOST_GROWTH * small.bytes + SPARE_BYTES, `From ${small.bytes} bytes to ${large.bytes}.`);
}

const knownKinds = Object.keys(KNOWN_CLIFFS).map(kindNamed);

for (let draw = 0; draw < SAMPLE; draw++) {
  const program = generateProgram(new Random(1, draw));
  if (knownKinds.some((kind) => isOfKind(program, kind))) continue;
  test(`${nameOf(program)} grows with its size`, () => checkGrowth((size) => sourceOf(program, size)));
}

for (const [kind, cause] of Object.entries(KNOWN_CLIFFS)) test.todo(`${kind} grows too fast: ${cause}`);

test('the guard notices quadratic work, and quadratic copying', () => {
  const overSteps = (body) => (n) =>
    `local steps = std.range(1, ${n}), long = std.repeat('a', 50 * ${n}); std.all([${body} for i in steps])`;
  assert.throws(() => checkGrowth(overSteps('[j for j in steps if j == i] != []')), /budget/);
  assert.throws(() => checkGrowth(overSteps("std.asciiUpper(long) != ''")), /bytes/);
});

test('faults are grouped by the parts that they share', () => {
  const all = Array.from({ length: 2000 }, (_, draw) => generateProgram(new Random(2, draw)));
  const kinds = ['object:*:*:patch:*', 'array:*:fan:*:first'];
  const faulty = all.filter((program) => kinds.some((kind) => isOfKind(program, kindNamed(kind))));
  assert.deepEqual(
    groupByKind(faulty, all).map(({ kind }) => nameOf(kind)),
    kinds,
  );
});

test('a name that is not a program is refused', () => {
  assert.throws(() => programNamed('array:small:fold'), /not of the form family:start:shape:step:read/);
  assert.throws(() => programNamed('array:small:fold:merge:none'), /The step must be one of append, /);
});
