// The language server, a process of its own. It exits when its client goes away, however that happens.
import { createConnection } from 'vscode-languageserver/node';
import { thisHost } from '../core/system/host';
import { capabilities } from './capabilities';
import { HelpLibrary } from './help/help-library';
import type { ServerOptions } from './protocol';
import { answerRequests } from './requests';
import { SourceIndex } from './sources/source-index';
import { followDisk, followDocuments } from './synchronization';

const connection = createConnection();

connection.onInitialize((params) => {
  const { storageFolder } = params.initializationOptions as ServerOptions;
  // The client judges trust: it names no CMake until the workspace has it.
  const host = thisHost(() => true);
  const library = new HelpLibrary(host, storageFolder, (message) => connection.console.warn(message));
  const index = new SourceIndex();
  followDocuments(connection, index);
  followDisk(connection, index, params);
  answerRequests(connection, index, library);
  connection.onShutdown(() => library.dispose());
  return { capabilities };
});
// Left to itself, the library would notice only when it next polls for its parent.
process.once('disconnect', () => process.exit());
connection.listen();
