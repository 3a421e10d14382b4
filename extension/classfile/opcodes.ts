import { CLASS, kinds, LOADABLE } from './constant-pool';

/** How the operands of an instruction are laid out. */
export type Format =
  | 'none'
  | 'byte'
  | 'short'
  | 'slot'
  | 'iinc'
  | 'newarray'
  | 'ldc'
  | 'constant'
  | 'invokeinterface'
  | 'invokedynamic'
  | 'multianewarray'
  | 'jump'
  | 'far-jump'
  | 'tableswitch'
  | 'lookupswitch'
  | 'wide';

export interface Opcode {
  mnemonic: string;
  format: Format;
  /** The kinds of constant that it may refer to. */
  constants: number;
}

const METHOD = kinds('Methodref', 'InterfaceMethodref');
const TESTS = 'eq ne lt ge gt le';

/** The instructions of JVMS chapter 6, indexed by opcode. */
export const OPCODES: Opcode[] = [
  ...run('nop aconst_null'),
  ...run(`${each('iconst_', 'm1 0 1 2 3 4 5')} lconst_0 lconst_1 fconst_0 fconst_1 fconst_2 dconst_0 dconst_1`),
  ...run('bipush', 'byte'),
  ...run('sipush', 'short'),
  ...run('ldc', 'ldc', LOADABLE),
  ...run('ldc_w ldc2_w', 'constant', LOADABLE),
  ...transfers('load'),
  ...transfers('store'),
  ...run('pop pop2 dup dup_x1 dup_x2 dup2 dup2_x1 dup2_x2 swap'),
  ...['add', 'sub', 'mul', 'div', 'rem', 'neg'].flatMap((operation) => run(each('i l f d', operation))),
  ...['shl', 'shr', 'ushr', 'and', 'or', 'xor'].flatMap((operation) => run(each('i l', operation))),
  ...run('iinc', 'iinc'),
  ...run('i2l i2f i2d l2i l2f l2d f2i f2l f2d d2i d2l d2f i2b i2c i2s lcmp fcmpl fcmpg dcmpl dcmpg'),
  ...run(`${each('if if_icmp', TESTS)} if_acmpeq if_acmpne goto jsr`, 'jump'),
  ...run('ret', 'slot'),
  ...run('tableswitch', 'tableswitch'),
  ...run('lookupswitch', 'lookupswitch'),
  ...run(`${each('i l f d a', 'return')} return`),
  ...run('getstatic putstatic getfield putfield', 'constant', kinds('Fieldref')),
  ...run('invokevirtual invokespecial invokestatic', 'constant', METHOD),
  ...run('invokeinterface', 'invokeinterface', METHOD),
  ...run('invokedynamic', 'invokedynamic', kinds('InvokeDynamic')),
  ...run('new', 'constant', CLASS),
  ...run('newarray', 'newarray'),
  ...run('anewarray', 'constant', CLASS),
  ...run('arraylength athrow'),
  ...run('checkcast instanceof', 'constant', CLASS),
  ...run('monitorenter monitorexit'),
  ...run('wide', 'wide'),
  ...run('multianewarray', 'multianewarray', CLASS),
  ...run('ifnull ifnonnull', 'jump'),
  ...run('goto_w jsr_w', 'far-jump'),
];

function transfers(verb: string): Opcode[] {
  const typed = each('i l f d a', verb);
  return [...run(typed, 'slot'), ...run(each(typed, '_0 _1 _2 _3')), ...run(each('i l f d a b c s', `a${verb}`))];
}

function run(mnemonics: string, format: Format = 'none', constants = 0): Opcode[] {
  return mnemonics.split(' ').map((mnemonic) => ({ mnemonic, format, constants }));
}

/** Every start with every ending. */
function each(starts: string, endings: string): string {
  return starts
    .split(' ')
    .flatMap((start) => endings.split(' ').map((ending) => start + ending))
    .join(' ');
}
