// VS Code formats stack traces itself, which turns off Node's support for source maps.
import { existsSync, readFileSync } from 'node:fs';
import { SourceMap } from 'node:module';
import path from 'node:path';
import { repoRoot } from '../host/tools';

/** Replaces positions in the bundles of the tests and of the extension by positions in their sources. */
export function withSourcePositions(stack) {
  return stack.replace(/(?<=\(|at )([^()\n]+\.js):(\d+):(\d+)/g, (position, bundle, line, column) => {
    // The package holds no maps, but the build that it was made from does.
    const mapFile = `${bundle.replace(path.join(__dirname, 'dist'), path.join(repoRoot, 'dist'))}.map`;
    if (!existsSync(mapFile)) {
      return position;
    }
    const origin = new SourceMap(JSON.parse(readFileSync(mapFile, 'utf8'))).findOrigin(+line, +column);
    if (!('fileName' in origin)) {
      return position;
    }
    const source = path.relative(repoRoot, path.resolve(path.dirname(mapFile), origin.fileName));
    return `${source}:${origin.lineNumber}:${origin.columnNumber}`;
  });
}
