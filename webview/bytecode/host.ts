import type { Notice, Request } from '../../extension/editor/bytecode/protocol';
import type { Answers, Question } from '../../extension/inspect/questions';
import { openChannel } from '../shared/channel';

export const { ask, send, listen } = openChannel<Question, Answers, Request, Notice>();
