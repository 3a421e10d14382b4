import type { ImportRequest, ToolAnswer } from './importer';
import { toolMissing } from './tool-process';

export function importMaven(request: ImportRequest): Promise<ToolAnswer> {
  return Promise.reject(toolMissing('Maven', request.root));
}
