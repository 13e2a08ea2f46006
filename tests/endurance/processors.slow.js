import { cases } from '../contract/cases.js';
import { testSoak } from './soak.js';
import { onPresets, onRarePaths } from './variants.js';

testSoak([...cases, ...onPresets], 3600);
testSoak(onRarePaths, 600);
