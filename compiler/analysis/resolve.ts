import type { Tree } from '../syntax/tree.ts';
import { resolveNames } from './resolver.ts';

const loadScopes = (): typeof import('../ast/scopes.ts') => require('../ast/scopes.ts');

/** Annotates the tree, or throws the first static error. */
export function resolve(tree: Tree): void {
  if (!resolveNames(tree.cells, tree.root)) throw loadScopes().firstScopeError(tree);
}
