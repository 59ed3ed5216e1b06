// Reads the XML that Valgrind's Memcheck writes about one process.
import path from 'node:path';
import { SaxesParser } from 'saxes';
import type { FindFile, Frame, Report, Stack } from './report';

interface Element {
  readonly name: string;
  readonly children: Element[];
  text: string;
}

export interface ValgrindOutput {
  /** As it was started. It is missing if Valgrind did not get that far. */
  readonly program?: string;
  readonly reports: readonly Report[];
}

/** The text of a process that was killed breaks off, and what is complete by then counts. */
export function parseValgrindOutput(xml: string, findFile: FindFile): ValgrindOutput {
  const parts = completePartsOf(xml);
  const argv = childOf(
    parts.find(({ name }) => name === 'args'),
    'argv',
  );
  const reports = parts.filter(({ name }) => name === 'error').map((error) => reportOf(error, findFile));
  return { program: childOf(argv, 'exe')?.text, reports };
}

/** The children of the root. */
function completePartsOf(xml: string): Element[] {
  const parts: Element[] = [];
  const open: Element[] = [];
  const parser = new SaxesParser();
  // Valgrind copies arguments as they are, also where XML does not allow them.
  parser.on('error', () => undefined);
  parser.on('opentag', ({ name }) => open.push({ name, children: [], text: '' }));
  parser.on('text', (text) => {
    const element = open.at(-1);
    if (element) element.text += text;
  });
  parser.on('closetag', () => {
    const element = open.pop();
    if (element) (open.length === 1 ? parts : open.at(-1)?.children)?.push(element);
  });
  parser.write(xml);
  return parts;
}

function reportOf(error: Element, findFile: FindFile): Report {
  const titles = [];
  const stacks: Stack[] = [];
  const text = [];
  for (const child of error.children) {
    if (/^x?(?:aux)?what$/.test(child.name)) {
      const title = (childOf(child, 'text') ?? child).text;
      titles.push(title.replace(/ in loss record .*| 0x[\da-f]+/gi, ''));
      text.push(title);
    } else if (child.name === 'stack') {
      const frames = child.children.map((frame) => frameOf(frame, findFile));
      stacks.push({ title: titles.at(-1) ?? '', frames });
      for (const { name, location } of frames)
        text.push(`    at ${name}${location ? ` (${location.file}:${location.line})` : ''}`);
    }
  }
  const kind = childOf(error, 'kind')?.text ?? '';
  return { kind, message: titles[0] ?? kind, stacks, text };
}

function frameOf(frame: Element, findFile: FindFile): Frame {
  const [name, object, folder = '', base, line] = ['fn', 'obj', 'dir', 'file', 'line'].map(
    (field) => childOf(frame, field)?.text,
  );
  const file = base && Number(line) > 0 && findFile(path.isAbsolute(base) ? base : path.join(folder, base));
  return { name: name ?? object ?? '?', location: file ? { file, line: Number(line) } : undefined };
}

function childOf(parent: Element | undefined, name: string): Element | undefined {
  return parent?.children.find((child) => child.name === name);
}
