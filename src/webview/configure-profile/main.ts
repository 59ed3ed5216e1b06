import { startPage } from '../frame/page';
import { ConfigureProfilePage } from './configure-page';

startPage(ConfigureProfilePage);
