import { parseCacheRecords } from '../driver/cache-file';
import { type CacheEntry, isOn, splitList } from './entry';

const PROPERTY = /-(ADVANCED|MODIFIED|STRINGS)$/;
const NO_HELP = 'No help, variable specified on the command line.';

/** The entries of a CMakeCache.txt, which stores each property as an entry of its own: `NAME-ADVANCED`. */
export function parseEntries(cacheText: string): CacheEntry[] {
  const records = new Map(parseCacheRecords(cacheText).map((record) => [record.name, record]));
  const propertyOf = (name: string, property: string): string => {
    const record = records.get(`${name}-${property}`);
    return record?.type === 'INTERNAL' ? record.text : '';
  };
  return [...records.values()]
    .filter(({ name, type }) => type !== 'INTERNAL' || !PROPERTY.test(name))
    .map(({ name, type, text, help }) => ({
      name,
      type,
      text,
      help: help === NO_HELP ? '' : help,
      isAdvanced: isOn(propertyOf(name, 'ADVANCED')),
      choices: splitList(propertyOf(name, 'STRINGS')),
    }));
}
