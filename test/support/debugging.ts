import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { eventually } from './files';

/** Sets a breakpoint (lines count from 1), calls `start`, and waits until a debugger has stopped. */
export async function stopsAtBreakpoint(uri, line, start) {
  const breakpoint = new vscode.SourceBreakpoint(new vscode.Location(uri, new vscode.Position(line - 1, 0)));
  vscode.debug.addBreakpoints([breakpoint]);
  let stop, isOver;
  const tracker = vscode.debug.registerDebugAdapterTrackerFactory('*', {
    createDebugAdapterTracker: (session) => ({
      onDidSendMessage: ({ event, body }) =>
        event === 'stopped' && (stop ??= { session, threadId: body.threadId }),
    }),
  });
  const ending = vscode.debug.onDidTerminateDebugSession((session) => (isOver ||= session === stop?.session));
  const started = start();
  try {
    await eventually(() => assert.ok(stop, 'No debugger stopped.'));
  } finally {
    tracker.dispose();
    vscode.debug.removeBreakpoints([breakpoint]);
  }

  const { session, threadId } = stop;
  const [frame] = (await session.customRequest('stackTrace', { threadId })).stackFrames;
  return {
    line: frame.line,
    evaluate: async (expression) =>
      (await session.customRequest('evaluate', { expression, frameId: frame.id, context: 'watch' })).result,
    /** Runs to the end, and resolves to what `start` gave. */
    async resume() {
      // A debugger may hang up before it answers.
      session.customRequest('continue', { threadId }).then(undefined, () => undefined);
      await eventually(() => assert.ok(isOver, 'The session did not end.'));
      ending.dispose();
      return started;
    },
  };
}

/** Calls `listener` with each event of a debugger, before VS Code sees it, for as long as `action` runs. */
export async function withEvents(listener, action) {
  const tracker = vscode.debug.registerDebugAdapterTrackerFactory('*', {
    createDebugAdapterTracker: (session) => ({
      onDidSendMessage: ({ event }) => event && listener(event, session),
    }),
  });
  try {
    return await action();
  } finally {
    tracker.dispose();
  }
}
