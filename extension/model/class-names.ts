const OPERATORS = new Map(
  Object.entries({
    tilde: '~',
    eq: '=',
    less: '<',
    greater: '>',
    bang: '!',
    hash: '#',
    percent: '%',
    up: '^',
    amp: '&',
    bar: '|',
    times: '*',
    div: '/',
    plus: '+',
    minus: '-',
    colon: ':',
    bslash: '\\',
    qmark: '?',
    at: '@',
  }),
);
const ENCODED = new RegExp(`\\$(${[...OPERATORS.keys()].join('|')}|u[0-9A-F]{4})`, 'g');

const CODES = new Map([...OPERATORS].map(([code, symbol]) => [symbol, `$${code}`]));
const SYMBOL = /[~=<>!#%^&|*+\-:\\?@]/g;
/** `package$eq` is a class nested in `package`. An operator stands alone, or after an underscore. */
const OPERATOR_NAME = new RegExp(
  `(?<=^|[.$_])(?:\\$(?:${[...OPERATORS.keys()].join('|')}))+(?=$|[.$])|\\$u[0-9A-F]{4}`,
  'g',
);

/**
 * The one name under which a class and its companion are known, from any of the ways that compilers and class files
 * spell it: `shop/Cart$Line$`, `shop.Cart$.Line` and `shop.Cart.Line` all give the last.
 */
export function classNameOf(spelling: string): string {
  const encoded = spelling.replaceAll('/', '.').replace(SYMBOL, (symbol) => CODES.get(symbol) ?? symbol);
  if (!encoded.includes('$')) return encoded;
  if (spelling.endsWith('-info')) return spelling.replaceAll('/', '.');
  return encoded
    .replace(OPERATOR_NAME, decodeOperators)
    .replace(/[.$]{2,}|\$/g, '.')
    .replace(/^\.|\.$/g, '');
}

/** Undoes Scala's spelling of operators in class files: `$plus$eq` gives `+=`. */
export function decodeOperators(name: string): string {
  if (!name.includes('$')) return name;
  return name.replace(
    ENCODED,
    (_, code: string) => OPERATORS.get(code) ?? String.fromCharCode(parseInt(code.slice(1), 16)),
  );
}

export function simpleNameOf(qualified: string): string {
  return qualified.slice(qualified.lastIndexOf('.') + 1);
}

/** The enclosing class or package, which is empty at the root. */
export function ownerOf(qualified: string): string {
  return qualified.slice(0, Math.max(0, qualified.lastIndexOf('.')));
}

export function qualify(owner: string, name: string): string {
  return owner === '' ? name : `${owner}.${name}`;
}
