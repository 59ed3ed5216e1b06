import { startPage } from '../frame/page';
import { BuildProfilePage } from './build-page';

startPage(BuildProfilePage);
