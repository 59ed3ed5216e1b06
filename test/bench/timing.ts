import { monitorEventLoopDelay } from 'node:perf_hooks';

export async function timed(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** The longest that the event loop was kept from turning. */
export async function stallDuring(work) {
  const delays = monitorEventLoopDelay({ resolution: 1 });
  delays.enable();
  await work();
  delays.disable();
  return delays.max / 1e6;
}
