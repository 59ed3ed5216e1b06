/** A name for a folder or a preset, made from a label. */
export function slugOf(label: string): string {
  return (
    label
      .toLowerCase()
      .replace(/[^a-z0-9_.]+/g, '-')
      .replace(/^[-._]+|[-._]+$/g, '') || 'unnamed'
  );
}
