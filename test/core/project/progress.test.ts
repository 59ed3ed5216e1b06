import assert from 'node:assert/strict';
import { Progress } from '../../../src/core/driver/operation';

describe('the progress of an operation', () => {
  let progress;
  let announced;
  const nextChange = () => new Promise((resolve) => progress.onDidChange(resolve));
  beforeEach(() => {
    progress = new Progress();
    announced = [];
    progress.onDidChange(() => announced.push(progress.label));
  });
  afterEach(() => progress.dispose());

  it('announces an activity at once, and of a run of percentages the last', async () => {
    progress.report('Building');
    for (const fraction of [0.1, 0.2, 0.999]) progress.report('Building', fraction);
    assert.deepEqual(announced, ['Building']);
    await nextChange();
    assert.deepEqual(announced, ['Building', 'Building 99%']);
  });

  it('announces a preparation that lasts', async () => {
    await nextChange();
    assert.deepEqual(announced, ['Preparing']);
  });
});
