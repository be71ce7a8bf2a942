import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { checkout } from '../support/projects.js';
import { points } from './enforcement-points.js';

test('each enforcement point that the mutants take out is still in the source', () => {
  for (const { file, name, remove } of points) {
    const source = readFileSync(join(checkout, file), 'utf8');
    assert.is.not(remove(source), source, name);
  }
});

test.run();
