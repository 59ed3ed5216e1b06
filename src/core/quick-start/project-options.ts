import * as z from 'zod';
import { checkOrThrow } from '../documents/validation';
import { UserError } from '../system/errors';

const MAX_LENGTH = 64;

/** The generators' own targets and files. Case is ignored, as it is by some file systems. */
const takenByCMake =
  /^(all|all_build|clean|cmakefiles|codegen|default_target|depend|edit_cache|help|install|list_install_components|makefile|package|package_source|preinstall|rebuild_cache|run_tests|test|testing|zero_check)$/i;

/** What the commands of the new CMakeLists.txt would take for a keyword in place of the name. */
const keywords = new Set(
  `ARCHIVE BUNDLE CMAKE COMMAND COMMAND_EXPAND_LISTS COMPONENT CONFIGURATIONS CXX_MODULES_BMI DESTINATION
   EXCLUDE_FROM_ALL EXPORT FILE_SET FRAMEWORK INCLUDES INTERFACE LIBRARY NAME OBJECTS OPTIONAL PERMISSIONS PRIVATE
   PRIVATE_HEADER PUBLIC PUBLIC_HEADER RENAME RESOURCE RUNTIME TARGETS TYPE WORKING_DIRECTORY
   debug general optimized`.split(/\s+/),
);

const windowsDevices = /^(aux|con|nul|prn|com\d|lpt\d)$/i;

const optionsSchema = z.object({
  name: z.string(),
  language: z.enum(['C', 'C++']),
  kind: z.enum(['program', 'library']),
  ctest: z.boolean().optional(),
  cpack: z.boolean().optional(),
  presets: z.boolean().optional(),
});

export type ProjectOptions = Readonly<z.output<typeof optionsSchema>>;

export function checkOptions(written: unknown): ProjectOptions {
  const options = checkOrThrow(optionsSchema, written, (path) =>
    path.length > 0 ? `The Quick Start option "${path.join('.')}"` : 'The options of Quick Start',
  );
  const complaint = complaintAboutName(options.name);
  if (complaint !== undefined) throw new UserError(complaint);
  return options;
}

/** Why the name cannot be that of a project, its target and its files. `undefined` if it can. */
export function complaintAboutName(name: string): string | undefined {
  if (!/^[a-z][\w-]*$/i.test(name))
    return 'A name starts with a letter, and has only letters, digits, "_" and "-".';
  if (name.length > MAX_LENGTH) return `A name has at most ${MAX_LENGTH} characters.`;
  if (takenByCMake.test(name) || keywords.has(name))
    return `CMake reserves the name "${name}". Choose another.`;
  if (windowsDevices.test(name)) return `Windows reserves the name "${name}". Choose another.`;
  return undefined;
}

/** A valid name that is close to that of a folder. */
export function suggestName(folderName: string): string {
  const words = folderName
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .match(/[a-z][\w-]*|(?<=[a-z].*)\d+/gi);
  const name = words?.join('_') ?? '';
  return complaintAboutName(name) === undefined ? name : 'hello';
}
