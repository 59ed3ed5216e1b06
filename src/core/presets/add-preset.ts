import { parseJsonDocument } from '../documents/json-document';
import { setJsonValue } from '../documents/json-edits';
import { isObject } from '../documents/validation';
import { UserError } from '../system/errors';
import type { PresetKind } from './preset';
import { FIRST_VERSION_WITH_DEFAULTS, firstVersionWith } from './versions';

/**
 * The text of a presets file with one more preset, its comments and formatting kept. `undefined`
 * starts a file. Throws a `UserError` rather than change a text that it does not understand.
 */
export function withPresetAdded(
  text: string | undefined,
  kind: PresetKind,
  preset: Record<string, unknown>,
): string {
  const list = `${kind}Presets`;
  const needed = firstVersionWith[kind];
  if (!text?.trim()) {
    const version = Math.max(needed, FIRST_VERSION_WITH_DEFAULTS);
    return `${JSON.stringify({ version, [list]: [preset] }, null, 2)}\n`;
  }

  const { value, nonStandard } = parseJsonDocument('The presets file', text, {
    allowControlCharacters: true,
  });
  if (nonStandard.has('lineBreakInText')) {
    throw new UserError('The presets file has a line break inside a text. Write it as \\n first.');
  }
  if (!isObject(value) || (list in value && !Array.isArray(value[list]))) {
    throw new UserError(`The presets file must be an object in which "${list}" is a list. Mend it first.`);
  }
  const isRecentEnough = typeof value.version === 'number' && value.version >= needed;
  return setJsonValue(isRecentEnough ? text : setJsonValue(text, ['version'], needed), [list, -1], preset);
}
