// The language server's protocol. This thread only keeps the buffers and the settings, so it is always free to hear
// of an edit or a cancellation; the answers are worked out in others.

import {
  type CancellationToken,
  createConnection,
  DidChangeWatchedFilesNotification,
  type InitializeParams,
  LSPErrorCodes,
  MessageType,
  ResponseError,
  type ServerCapabilities,
  ShowMessageNotification,
  TextDocumentSyncKind,
  TextDocuments,
} from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { URI } from 'vscode-uri';
import { version } from '../../api/version.ts';
import type { Input, Output, TaskName } from './messages.ts';
import { Publisher } from './publisher.ts';
import { applySettings, LOG_LEVELS, type LogLevel, type ServerSettings } from './settings.ts';
import { AnalysisThread, type Snapshot } from './thread.ts';

const CAPABILITIES: ServerCapabilities = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  completionProvider: { triggerCharacters: ['.', '/', "'", '"'], resolveProvider: true },
  signatureHelpProvider: { triggerCharacters: ['(', ','], retriggerCharacters: ['='] },
  definitionProvider: true,
  hoverProvider: true,
  referencesProvider: true,
  documentHighlightProvider: true,
  renameProvider: { prepareProvider: true },
  documentFormattingProvider: true,
  documentSymbolProvider: true,
  // The `jsonnet.eval*` commands are not listed. VS Code would register each, and its extension has done so already.
  executeCommandProvider: { commands: [] },
};

const WATCHED_FILES = '**/*.{jsonnet,libsonnet,json}';

/** Serves on standard input and output, until the editor ends the process. */
export function serve(flags: ServerSettings, foreground: AnalysisThread): void {
  let settings = flags;
  let canWatch = false;
  const connection = createConnection(process.stdin, process.stdout);
  const documents = new TextDocuments(TextDocument);
  const log = (level: LogLevel, line: string): void => {
    if (LOG_LEVELS.indexOf(level) > LOG_LEVELS.indexOf(settings.logLevel)) return;
    connection.console[level === 'debug' ? 'log' : level](line);
  };
  const configure = (given: unknown): void => {
    settings = applySettings(settings, given, (message) => {
      connection.sendNotification(ShowMessageNotification.type, { type: MessageType.Warning, message });
    });
  };
  const snapshot = (): Snapshot => ({
    settings,
    texts: new Map(documents.all().map((document) => [document.uri, document.getText()])),
  });
  const background = new AnalysisThread();
  foreground.log = log;
  background.log = log;
  const publisher = new Publisher({
    foreground,
    background,
    snapshot,
    publish: (uri, diagnostics) =>
      connection.sendDiagnostics({ uri, diagnostics, version: documents.get(uri)?.version }),
    warn: (line) => log('warn', line),
  });

  connection.onInitialize((params) => {
    settings = { ...settings, folders: foldersOf(params) };
    canWatch = params.capabilities.workspace?.didChangeWatchedFiles?.dynamicRegistration === true;
    configure(params.initializationOptions);
    return { capabilities: CAPABILITIES, serverInfo: { name: 'bytesonnet', version } };
  });
  connection.onInitialized(() => {
    if (!canWatch) return;
    connection.client
      .register(DidChangeWatchedFilesNotification.type, { watchers: [{ globPattern: WATCHED_FILES }] })
      .catch((error: Error) => log('warn', `The editor will not watch files: ${error.message}`));
  });
  connection.onDidChangeConfiguration((change) => {
    configure(change.settings);
    publisher.update();
  });
  connection.onDidChangeWatchedFiles(() => publisher.update());
  documents.onDidSave(() => publisher.update());
  documents.onDidChangeContent(({ document }) => publisher.update(document.uri));
  documents.onDidClose(({ document }) => queueMicrotask(() => publisher.update(document.uri)));

  const task =
    <Name extends TaskName>(name: Name, thread = foreground) =>
    (input: Input<Name>, token: CancellationToken): Promise<Output<Name>> =>
      thread.run(name, input, snapshot(), token).catch(({ message }: Error) => {
        const { RequestCancelled, RequestFailed } = LSPErrorCodes;
        throw new ResponseError(token.isCancellationRequested ? RequestCancelled : RequestFailed, message);
      });
  connection.onCompletion(task('completion'));
  connection.onCompletionResolve(task('resolveCompletion'));
  connection.onDefinition(task('definition'));
  connection.onHover(task('hover'));
  connection.onSignatureHelp(task('signatureHelp'));
  connection.onReferences(task('references'));
  connection.onDocumentHighlight(task('highlights'));
  connection.onPrepareRename(task('prepareRename'));
  connection.onRenameRequest(task('rename'));
  connection.onDocumentFormatting(task('formatting'));
  connection.onDocumentSymbol(task('outline'));
  connection.onExecuteCommand(task('command', background));

  documents.listen(connection);
  connection.listen();
}

function foldersOf({ workspaceFolders, rootUri }: InitializeParams): string[] {
  const uris = workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : []);
  return uris.map((uri) => URI.parse(uri).fsPath);
}
