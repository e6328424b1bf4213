import { Option } from 'commander';
import { DEFAULT_SETTINGS, LOG_LEVELS, type LogLevel } from '../servers/language/settings.ts';
import { AnalysisThread } from '../servers/language/thread.ts';
import { newCommand } from './flags/command.ts';
import { addLibraryPathFlag } from './flags/evaluation.ts';
import { libraryPaths } from './flags/settings.ts';
import { main } from './main.ts';

const loadServer = (): typeof import('../servers/language/server.ts') => require('../servers/language/server.ts');

interface Flags {
  jpath?: string[];
  tanka?: boolean;
  lint?: boolean;
  evalDiags?: boolean;
  logLevel: LogLevel;
}

const NOTES = `
An editor starts this command, and talks to it on standard input and output.
Imports are also looked for in JSONNET_PATH, and in lib and vendor beside a jsonnetfile.json.`;

const command = addLibraryPathFlag(newCommand('jsonnet-language-server'))
  .description('Answer an editor over the Language Server Protocol')
  .option('-t, --tanka', "Provide Tanka's native functions and import 'tk', even without a spec.json")
  .option('--lint', "Show the linter's findings")
  .option('--eval-diags', 'Evaluate each open program, and show its error')
  .addOption(
    new Option('-l, --log-level <level>', "How much to write to the editor's log").choices(LOG_LEVELS).default('info'),
  )
  .option('--stdio', 'Accepted, since some editors pass it')
  .addOption(new Option('--clientProcessId <number>').hideHelp())
  .addHelpText('after', NOTES)
  .action((flags: Flags): Promise<never> => {
    const { tanka = false, lint = false, evalDiags: evalDiagnostics = false, logLevel } = flags;
    const settings = { ...DEFAULT_SETTINGS, libraryPaths: libraryPaths(flags), tanka, lint, evalDiagnostics, logLevel };
    // The thread starts while the protocol's library loads.
    const thread = new AnalysisThread();
    thread.start(settings);
    loadServer().serve(settings, thread);
    return new Promise(() => {});
  });

main(command, process.argv.slice(2));
