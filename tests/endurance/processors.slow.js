import { testSoak } from './soak.js';

testSoak(3600);
