// How many fields a large object has, and their names. Working that out takes as long as the object is large, so where
// it is asked of one step of a fold after another, the last answer is amended for the names that a step has added.

import { burn } from '../values/fuel.ts';
import { concatenateLists, listOf, sliceList } from '../values/lists.ts';
import { compareStrings, sortStrings, wrapIfLong } from '../values/strings.ts';
import { asString, type List, ObjectFlag, type Text } from '../values/values.ts';
import type { Composition } from './composition.ts';
import { type LayerRope, namesIn } from './layer-rope.ts';
import { isListed } from './removals.ts';

/** Amending an answer for one name costs about as much as this many names cost in a new answer. */
const COST_OF_AMENDING = 16;

interface Question<Answer> {
  /** Where a composition keeps the answer. Null there says that a near descendant has been asked. */
  readonly slot: number;
  readonly includeHidden: boolean;
  fromNames(names: string[]): Answer;
  amend(answer: Answer, name: string, isGained: boolean): Answer;
}

const COUNT: Question<number> = {
  slot: 0,
  includeHidden: false,
  fromNames: (names) => names.length,
  amend: (count, _, isGained) => count + (isGained ? 1 : -1),
};
const VISIBLE_NAMES: Question<List> = { slot: 1, includeHidden: false, fromNames: sortedList, amend: amendList };
const ALL_NAMES: Question<List> = { slot: 2, includeHidden: true, fromNames: sortedList, amend: amendList };

export function countFields(composition: Composition): number {
  return ask(COUNT, composition);
}

export function sortedNames(composition: Composition, includeHidden: boolean): List {
  return ask(includeHidden ? ALL_NAMES : VISIBLE_NAMES, composition);
}

/** Of the layers beneath `limit`, in no order. */
export function listedNames(layers: LayerRope, limit: number, includeHidden: boolean): string[] {
  const names = namesIn(layers);
  const hiding = ObjectFlag.HasRemovals | (includeHidden ? 0 : ObjectFlag.SetsVisibility);
  burn(names.length);
  if (limit === layers.layerCount && !(layers.flags & hiding)) return names;
  return names.filter((name) => isListed(layers, name, limit, includeHidden));
}

function ask<Answer>(question: Question<Answer>, asked: Composition): Answer {
  const { slot } = question;
  const path: Composition[] = [];
  const lightest = asked.weight - asked.weight / COST_OF_AMENDING;
  let isAskedOften = false;
  let start = asked;
  for (; ; start = start.base) {
    start.census ??= [undefined, undefined, undefined];
    if (start.census[slot] === null) isAskedOften = true;
    start.census[slot] ??= null;
    if (start.census[slot] !== null || start.base === null || start.base.weight < lightest) break;
    path.push(start);
  }
  burn(path.length);

  let answer = (start.census as unknown[])[slot] as Answer | null;
  // An object that alone is asked needs no answers for its ancestors. But they may be next, or their other descendants.
  if (answer === null && !isAskedOften) return answerAnew(question, asked);
  answer ??= answerAnew(question, start);
  for (const composition of path.reverse()) {
    answer = amended(question, answer, composition);
    (composition.census as unknown[])[slot] = answer;
  }
  return answer;
}

function answerAnew<Answer>(question: Question<Answer>, { layers, census }: Composition): Answer {
  const answer = question.fromNames(listedNames(layers, layers.layerCount, question.includeHidden));
  (census as unknown[])[question.slot] = answer;
  return answer;
}

function amended<Answer>(question: Question<Answer>, ofBase: Answer, { layers, base, added }: Composition): Answer {
  const before = (base as Composition).layers;
  let answer = ofBase;
  for (const name of namesIn(added as LayerRope)) {
    burn(1);
    const isThere = isListed(layers, name, layers.layerCount, question.includeHidden);
    const wasThere = isListed(before, name, before.layerCount, question.includeHidden);
    if (isThere !== wasThere) answer = question.amend(answer, name, isThere);
  }
  return answer;
}

export function sortedList(names: string[]): List {
  return listOf(sortStrings(names).map(wrapIfLong));
}

/** Slices and sums of arrays share their elements, so this copies few. */
function amendList(names: List, name: string, isGained: boolean): List {
  let place = 0;
  for (let end = names.length; place < end; ) {
    const middle = (place + end) >> 1;
    if (compareStrings(asString(names.at(middle) as Text), name) < 0) place = middle + 1;
    else end = middle;
  }
  const head = sliceList(names, 0, place);
  const tail = sliceList(names, isGained ? place : place + 1, names.length);
  return concatenateLists(isGained ? concatenateLists(head, listOf([wrapIfLong(name)])) : head, tail);
}
