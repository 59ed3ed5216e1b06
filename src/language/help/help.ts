import type { HelpEntry, Manual, Topic } from './entries';

/** One CMake's help, for looking things up. Without a manual it knows nothing. */
export class Help {
  constructor(private readonly manual?: Manual) {}

  all(topic: Topic): readonly HelpEntry[] {
    return this.manual?.[topic] ?? [];
  }

  /** Every entry with this very name. A generator expression has one for each of its forms. */
  named(topic: Topic, name: string): HelpEntry[] {
    const fold = (text: string): string => (topic === 'command' ? text.toLowerCase() : text);
    return this.all(topic).filter((entry) => fold(entry.name) === fold(name));
  }

  /** Also finds `CMAKE_<LANG>_FLAGS` for `CMAKE_CXX_FLAGS`. The most specific template wins. */
  find(topic: Topic, name: string): HelpEntry | undefined {
    return (
      this.named(topic, name)[0] ??
      this.all(topic)
        .filter((entry) => entry.name.includes('<') && fits(entry.name, name))
        .sort((a, b) => fixedParts(b.name).join('').length - fixedParts(a.name).join('').length)[0]
    );
  }
}

function fixedParts(template: string): string[] {
  return template.split(/<[^>]*>/);
}

function fits(template: string, name: string): boolean {
  const parts = fixedParts(template).map((part) => part.replace(/\W/g, '\\$&'));
  return new RegExp(`^${parts.join('[\\w-]+')}$`).test(name);
}
