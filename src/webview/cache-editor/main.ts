import { startPage } from '../frame/page';
import { CachePage } from './cache-page';

startPage(CachePage);
