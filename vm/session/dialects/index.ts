// The way from the JSON dialects' front ends into the VM. It is loaded on first use.

import { CjsonLinker } from '../../../compiler/dialects/cjson/linker.ts';
import { Fault } from '../../../compiler/dialects/fault.ts';
import { explore, type Graph } from '../../../compiler/dialects/graph.ts';
import type { Source } from '../../../compiler/source.ts';
import { burn } from '../../values/fuel.ts';
import type { Lazy } from '../../values/values.ts';
import type { Session } from '../session.ts';
import { readCjson } from './files.ts';
import { externalInputs } from './inputs.ts';
import { structuredGraph, valueOfGraph } from './program.ts';

/** A document's value, not yet forced. Throws its static errors. It is tried again after a suspension. */
export function valueInDialect(session: Session, dialect: 'structured-json' | 'cjson', source: Source): Lazy {
  try {
    const graph = dialect === 'cjson' ? cjsonGraph(session, source) : structuredGraph(source);
    if (graph.fault !== null) throw graph.fault;
    return valueOfGraph(session, graph, source, externalInputs(session));
  } catch (thrown) {
    throw thrown instanceof Fault ? thrown.toError() : thrown;
  }
}

function cjsonGraph({ imports }: Session, source: Source): Graph<unknown> {
  const assembly = readCjson(imports, source, false);
  return explore(assembly.root, new CjsonLinker(assembly, burn), burn);
}
