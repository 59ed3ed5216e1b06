// The entry point of the cache editor's page.
import type { ToPage } from '../core/cache-editor/draft';
import { CachePage, type PageHost } from './cache-page';

declare function acquireVsCodeApi(): PageHost;

const host = acquireVsCodeApi();
const page = new CachePage(host, document.body);
window.addEventListener('message', ({ data }: MessageEvent<ToPage>) => page.receive(data));
host.postMessage({ kind: 'ready' });
