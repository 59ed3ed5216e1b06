export const MASK = '********';

const SECRET_NAME =
  /TOKEN(?!IZ)|SECRET|PASSW|PASSPHRASE|CREDENTIAL|(API|ACCESS|PRIVATE)_?KEY|(^|_)(KEY|PASS|PAT|AUTH)$/i;
/** These say where a secret is, not what it is. */
const POINTER_NAME = /_(FILE|PATH|DIR|SOCK|URL)$/i;
const SWITCH = /^(|0|1|ON|OFF|YES|NO|TRUE|FALSE)$/i;
export const PASSWORD_IN_URL = /(?<=:\/\/[^\s/:@]{1,256}:)[^\s/@]{1,1024}(?=@)/g;

export function looksSecret(name: string, value: string): boolean {
  return SECRET_NAME.test(name) && !POINTER_NAME.test(name) && !SWITCH.test(value);
}

export function maskValue(name: string, value: string): string {
  return looksSecret(name, value) ? MASK : value.replace(PASSWORD_IN_URL, MASK);
}
