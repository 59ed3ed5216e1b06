import { optionalText } from './definition';

export const intelliSense = {
  copyCompileCommands: optionalText(
    "A file to keep equal to the active build directory's `compile_commands.json`, for clangd and other tools.",
    { strict: false },
  ),
  mergedCompileCommands: optionalText('A file to keep filled with the compile commands of all projects.', {
    strict: false,
  }),
};
