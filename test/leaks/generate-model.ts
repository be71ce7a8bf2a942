// Makes up a model as plain data: folders, rules, classes, and fields of every kind of type.

export const lineage = (type) => (type ? [...lineage(type.parent), type] : []);
export const isEntity = (type) => type.kind === 'entity';
export const descendsFrom = (type, ancestor) => lineage(type).includes(ancestor);

const RULE_MODES = ['sync', 'async', 'getter', 'filter', 'async filter', 'async create'];
const ROUTES = [
  'property',
  'promise',
  'getter',
  'method',
  'async method',
  'wrapper',
  'extension',
  'extension',
  'batch',
];

const DERIVATIONS = ['pick', 'mapped', 'rest', 'spread', 'implements', 'merged'];

/** Puts rules on some of the members that a class declares itself. */
export function restrictMembers({ classes, entered, rules }, { chance }) {
  for (const field of [...classes, ...entered].flatMap(({ fields }) => fields))
    if (!['extension', 'batch'].includes(field.route) && chance(30)) field.rules = rules.filter(() => chance(40));
}

/** Guards an argument of some root and extension fields, and makes some extensions replace a guarded member. */
export function guardArgumentsAndReplace({ classes, entered, roots, rules }, { chance, below }) {
  const role = (percent) => (chance(percent) ? `role${below(4)}` : undefined);
  const extensions = [...classes, ...entered]
    .flatMap(({ fields }) => fields)
    .filter(({ route }) => ['extension', 'batch'].includes(route));
  for (const field of [...roots, ...extensions]) field.argumentRole = role(50);
  for (const field of extensions.filter(() => chance(50))) {
    field.replaced = { role: role(60) };
    field.rules = rules.filter(() => chance(20));
  }
}

/** @param style Choices of spelling, apart from those of shape, so that a new spelling leaves each seed its shape. */
export function generateModel(random, style) {
  const { chance, pick, times } = random;
  const some = (items, percent) => items.filter(() => chance(percent));
  const role = (percent) => (chance(percent) ? `role${random.below(4)}` : undefined);

  const folders = [{ path: '.', authorizer: { name: 'Guard0', isAsync: chance(50) } }];
  times(2, 5, (n) => {
    // `f1x` beside `f1` starts with its neighbour's name.
    const neighbour = n > 0 && chance(35) ? folders.at(-1) : undefined;
    const parent = neighbour?.parent ?? pick(folders);
    const path = neighbour ? `${neighbour.path}x` : `${parent.path}/f${n}`;
    folders.push({ path, parent, authorizer: chance(55) ? { name: `Guard${n + 1}`, isAsync: chance(50) } : undefined });
  });

  const rules = times(3, 5, (n) => ({
    name: `Rule${n}`,
    mode: pick(RULE_MODES),
    throws: chance(30),
    // It asks for what the nearest extension's authorizer provided.
    isLocal: style.chance(50),
    spelling: pick(['class', 'thunk', 'object']),
  }));
  const classes = [];
  times(6, 10, (n) => {
    const parent = n > 0 && chance(65) ? pick(classes.filter(({ kind }) => kind !== 'stranger')) : undefined;
    const hasEntityAbove = lineage(parent).some(isEntity);
    // A subclass is no entity itself. A stranger is a subclass that the build never sees.
    const kind =
      n < 2
        ? 'entity'
        : hasEntityAbove
          ? pick(['entity', 'entity', 'subclass', 'stranger'])
          : pick(['entity', 'abstract']);
    const guarded = kind !== 'stranger' ? role(hasEntityAbove ? 40 : 12) : undefined;
    classes.push({
      name: `C${n}`,
      kind,
      parent,
      rules: some(rules, 25),
      role: guarded,
      hasId: kind === 'entity' && (n === 0 || chance(25)),
      fields: [],
    });
  });
  for (const parent of classes.filter(({ kind }) => kind === 'abstract')) {
    classes.push({ name: `${parent.name}Heir`, kind: 'entity', parent, rules: some(rules, 25), fields: [] });
  }

  const entities = classes.filter(isEntity);
  const declarable = classes.filter(({ kind }) => kind === 'entity' || kind === 'abstract');
  const unions = times(1, 2, (n) => ({
    kind: 'union',
    name: `U${n}`,
    members: [...new Set([entities[n], entities[1 - n], pick(entities)])],
  }));
  const converted = times(1, 2, (n) => ({
    kind: 'converted',
    name: `Raw${n}`,
    rules: some(rules, 40),
    into: pick(entities),
    isAsync: chance(50),
  }));
  const derived = times(1, 1, (n) => ({
    kind: 'derived',
    name: `Part${n}`,
    of: pick(entities),
    spelling: DERIVATIONS[style.seed % DERIVATIONS.length],
  }));

  const node = () => {
    const named = { kind: 'class', of: pick(declarable) };
    return pick([
      named,
      named,
      named,
      { kind: 'ref', of: named.of },
      pick(unions),
      pick(converted),
      pick(derived),
      { kind: 'lookalike' },
      { kind: 'interface' },
    ]);
  };
  const type = (depth = 0) => {
    const kind = depth < 2 ? pick(['node', 'node', 'list', 'list', 'box', 'connection']) : 'node';
    const nullable = chance(depth === 0 ? 85 : 40);
    if (kind === 'list')
      return { kind, nullable, of: type(depth + 1), collection: pick(['array', 'array', 'set', 'promises']) };
    if (kind === 'box') return { kind, nullable, of: { kind: 'class', of: pick(declarable) }, isList: chance(50) };
    if (kind === 'connection') return { kind, nullable, of: node(), isCut: chance(40) };
    return { ...node(), nullable };
  };

  let count = 0;
  for (const owner of declarable) {
    owner.fields = times(1, 3, () => ({
      name: `f${count++}`,
      owner,
      route: pick(ROUTES),
      folder: pick(folders),
      role: role(15),
      type: type(),
    }));
  }
  const roots = [
    'query',
    'query',
    'query',
    'query',
    'query',
    'query',
    'mutation',
    'mutation',
    'subscription',
    'subscription',
  ].map((operation, n) => ({
    name: `r${n}`,
    operation,
    folder: pick(folders),
    role: role(15),
    type: { ...type(), nullable: true },
    isStatic: chance(70),
    isAsync: chance(50),
    reauthorize: chance(50),
  }));
  return { folders, rules, classes, unions, converted, derived, roots, hasPrivateVisits: style.chance(50) };
}
