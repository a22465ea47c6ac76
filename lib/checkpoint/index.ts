export { Checkpoint, type CheckpointConfig } from './checkpoint.js';
export type { CheckpointPart } from '../base/checkpoint.js';
