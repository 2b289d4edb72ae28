// Writes the schemas and the element reference from src/model/vocabulary.
import { writeFileSync } from 'node:fs';
import { generatedFiles } from './vocabulary/index.js';

for (const [path, text] of Object.entries(await generatedFiles())) writeFileSync(path, text);
