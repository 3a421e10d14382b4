/** What every page may send, besides its own requests. Until it is `ready` it would miss a notice. */
export type Common<Question> = { kind: 'ready' } | { kind: 'ask'; id: string; question: Question };

/** Every `ask` gets one. */
export type Reply = { kind: 'answer'; id: string; answer: unknown } | { kind: 'failure'; id: string; message: string };
