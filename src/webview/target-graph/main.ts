import { startPage } from '../frame/page';
import { GraphPage } from './graph-page';

startPage(GraphPage);
