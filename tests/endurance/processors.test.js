import { cases } from '../contract/cases.js';
import { testSoak } from './soak.js';
import { onPresets, onRarePaths } from './variants.js';

testSoak([...cases, ...onPresets, ...onRarePaths], 40);
