export const isWindows = process.platform === 'win32';

/** For a test that Wine cannot run: it needs a compiler, a POSIX tool, a symbolic link or the newest CMake. */
export const itExceptOnWindows = isWindows ? it.skip : it;

/** On Windows that is with forward slashes and, unlike in VS Code, an upper-case drive. */
export const asCMakeSpells = (file) =>
  file.replaceAll('\\', '/').replace(/^[a-z]:/, (drive) => drive.toUpperCase());
