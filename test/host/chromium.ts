import { chromium } from 'playwright-core';
import which from 'which';
import { lean } from './lean';

/** Opens a page in a headless Chromium of its own, which can reach nothing but the loopback address. */
export async function launchChromium() {
  const { chromiumArguments = [], headers, pageScript } = lean();
  const browser = await chromium.launch({
    executablePath: await which(process.env.CHROMIUM ?? 'chromium-headless-shell'),
    args: [
      '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
      '--no-proxy-server',
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-gpu',
      '--disable-quic',
      '--disable-sync',
      '--no-first-run',
      ...chromiumArguments,
    ],
  });
  const page = await browser.newPage({
    viewport: { width: 1280, height: 800 },
    extraHTTPHeaders: headers,
  });
  if (pageScript) await page.addInitScript(pageScript);
  return { page, close: () => browser.close() };
}
