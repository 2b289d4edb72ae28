export { SourcePage } from './source.js'; // MOVED
