import { messageOf, systemCodeOf, UserError } from './errors';
import { statNow } from './files';

const NOT_FOUND = 'It was not found. Check its path';
const TOO_LONG = 'Its arguments or environment are longer than the system allows. Shorten them';

const causes: Readonly<Record<string, string>> = {
  ENOENT: NOT_FOUND,
  ENOTDIR: NOT_FOUND,
  ELOOP: 'Its path has a loop of symbolic links. Check them',
  EACCES: 'Permission was denied. Check that it is a program and may be run',
  E2BIG: TOO_LONG,
  // What Windows says of a long command line.
  ENAMETOOLONG: TOO_LONG,
  UNKNOWN: 'Check that it is a program for this system, and that no policy blocks it',
};

/** Node's own message is only a code, and is the same for a missing program as for a missing folder. */
export function startFailure(program: string, cwd: string | undefined, error: unknown): UserError {
  const cause =
    cwd !== undefined && !statNow(cwd)
      ? `Its working directory ${cwd} does not exist. Check the path, and whether something deleted it`
      : (causes[systemCodeOf(error) ?? ''] ?? messageOf(error));
  return new UserError(`Could not start ${program}. ${cause}.`);
}
