// An app may load the ESM and the CommonJS build at once. A bundle of the entry point stands for the other one.
import { fileURLToPath } from 'node:url';
import { compileFunction } from 'node:vm';
import { buildSync } from 'esbuild';
import { Checkpoint } from 'rxjs-event-time/checkpoint';
import { expect, it } from 'vitest';
import { captureWarnings } from '../support/warnings.js';
import { startProcess, type Pipeline } from './cut.js';
import { AFTER, BEFORE, SCENARIOS } from './scenarios.js';

captureWarnings();

function loadOtherBuild(): typeof Checkpoint {
  const { outputFiles } = buildSync({
    entryPoints: [fileURLToPath(new URL('../../lib/checkpoint/index.ts', import.meta.url))],
    bundle: true,
    format: 'cjs',
    write: false,
  });
  const module = { exports: {} as any };
  compileFunction(outputFiles[0].text, ['module'])(module);
  return module.exports.Checkpoint;
}

const OtherCheckpoint = loadOtherBuild();

function saveAndGoOn(pipeline: Pipeline, Class: typeof Checkpoint) {
  const first = startProcess(pipeline, undefined, 0, Class);
  first.play(...BEFORE);
  const snapshot = first.checkpoint.save();
  const second = startProcess(pipeline, snapshot, first.clock.time, Class);
  return { snapshot, results: [...second.play(...AFTER), ...second.complete()] };
}

it.each(Object.entries(SCENARIOS))(
  'a Checkpoint of the other build saves and restores %s',
  (_name, pipeline) => {
    expect(saveAndGoOn(pipeline, OtherCheckpoint)).toStrictEqual(saveAndGoOn(pipeline, Checkpoint));
  },
);
