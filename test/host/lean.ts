// Work that VS Code and Chromium are spared in tests. The benchmark and `npm start` get them as they come.
const unusedExtensions = [
  'GitHub.copilot-chat',
  'vscode.css-language-features',
  'vscode.debug-auto-launch',
  'vscode.emmet',
  'vscode.git',
  'vscode.git-base',
  'vscode.github',
  'vscode.grunt',
  'vscode.gulp',
  'vscode.html-language-features',
  'vscode.jake',
  'vscode.merge-conflict',
  'vscode.mermaid-markdown-features',
  'vscode.npm',
  'vscode.terminal-suggest',
  'vscode.typescript-language-features',
];

// VS Code takes each message from its server as a Blob, and reading that is a round trip to Chromium's main process.
const withoutBlobs = `{
  window.WebSocket = class extends WebSocket {
    constructor(...args) {
      super(...args);
      this.binaryType = 'arraybuffer';
    }
  };
  const { readAsArrayBuffer } = FileReader.prototype;
  FileReader.prototype.readAsArrayBuffer = function (data) {
    if (data instanceof ArrayBuffer) queueMicrotask(() => this.onload({ target: { result: data } }));
    else readAsArrayBuffer.call(this, data);
  };
}`;

const savings = {
  settings: {
    'editor.cursorBlinking': 'solid',
    'editor.minimap.enabled': false,
    // Without a GPU, WebGL is emulated.
    'terminal.integrated.gpuAcceleration': 'off',
    'workbench.localHistory.enabled': false,
    'workbench.reduceMotion': 'on',
  },
  serverEnvironment: { VSCODE_SKIP_BUILTIN_EXTENSIONS: unusedExtensions.join() },
  // On the loopback address, compression only costs time.
  serverArguments: ['--vscode-option=disable-websocket-compression'],
  headers: { 'x-no-compression': '1' },
  // Collects garbage seldom, and leaves the other core alone.
  chromiumArguments: ['--js-flags=--single-threaded-gc --min-semi-space-size=64'],
  pageScript: withoutBlobs,
};

/** The runner sets the variable, which reaches every process that starts a window. */
export const lean = (): Partial<typeof savings> => (process.env.LEAN_HOST ? savings : {});
