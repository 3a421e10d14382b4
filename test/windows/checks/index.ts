import type { Check } from '../project';
import { BUILD_TOOLS } from './build-tools';
import { LONG_LINES } from './long-lines';
import { OPEN_FILES } from './open-files';
import { SPELLINGS } from './spellings';

export const CHECKS: Record<string, Check> = { ...OPEN_FILES, ...SPELLINGS, ...LONG_LINES, ...BUILD_TOOLS };
