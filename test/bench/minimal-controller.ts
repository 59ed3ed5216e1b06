// The least that a test controller can do: it runs CTest, and reports each result as it comes. It shows no test as
// queued or running, and no output.
import { execFileSync, spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { TestRunProfileKind, tests, workspace } from 'vscode';

export function activate() {
  const cwd = workspace.getConfiguration('bench').get<string>('buildDirectory');
  const controller = tests.createTestController('minimal', 'Minimal');
  const root = controller.createTestItem('suite', 'suite');
  const listing = execFileSync('ctest', ['--show-only=json-v1'], {
    cwd,
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
  root.children.replace(JSON.parse(listing).tests.map(({ name }) => controller.createTestItem(name, name)));
  controller.items.add(root);

  controller.createRunProfile('Run', TestRunProfileKind.Run, async (request) => {
    const run = controller.createTestRun(request);
    for await (const line of createInterface(spawn('ctest', [], { cwd }).stdout)) {
      const [, name, seconds] = /Test +#\d+: (\S+) .*Passed +([\d.]+) sec/.exec(line) ?? [];
      if (name) run.passed(root.children.get(name), Number(seconds) * 1000);
    }
    run.end();
  });
}
