import { spawnSync } from 'node:child_process';
import { SOLVER_NAMES } from '../../../machine/solvers/catalogue.ts';
import { available } from '../../shared-data.ts';

export const hasGlpsol = available('glpsol', spawnSync('glpsol', ['--version']).status === 0);

export const installedSolvers = SOLVER_NAMES.filter((name) => name !== 'glpsol' || hasGlpsol);
