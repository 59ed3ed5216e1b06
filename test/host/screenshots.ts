// Pictures of the windows that a failed test was looking at.
import { mkdir, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { cacheFolder } from './tools';

const folder = path.join(cacheFolder, 'screenshots');
const openPages = new Set();
// A test may close its window before its failure is reported.
const lastViews = [];

/** Includes a page in screenshots. Await the returned function before closing the page. */
export function watchPage(page) {
  openPages.add(page);
  return async () => {
    if (openPages.delete(page)) {
      lastViews.push(await capture(page));
    }
  };
}

export function forgetClosedPages() {
  lastViews.length = 0;
}

export async function saveScreenshots(title) {
  const images = await Promise.all([...[...openPages].map(capture), ...lastViews]);
  const name = title.replace(/\W+/g, '-').slice(0, 150);
  await mkdir(folder, { recursive: true });
  for (const [index, image] of images.filter(Boolean).entries()) {
    const file = path.join(folder, `${name}-${index + 1}.png`);
    await writeFile(file, image);
    console.log(`      Screenshot: ${path.relative('.', file)}`);
  }
}

function capture(page) {
  // A crashed page has nothing to show, and must not hide the failure that is being reported.
  return page.screenshot({ timeout: 10_000 }).catch(() => undefined);
}
