import { resolve } from 'node:path';
import { API, SymbolFlags, TypeFlags } from 'typescript/sync';

/** These are handed to many functions. Their members are listed once, under their own names. */
const SHARED = [
  'AlgebraicModel',
  'Expression',
  'Log',
  'LpBuilder',
  'ProblemBuilder',
  'Solution',
  'StepModel',
];

const isCompound = (type) => type.isUnionType() || type.isIntersectionType();
const wordsIn = (type) =>
  (isCompound(type) ? type.getTypes() : [type]).flatMap((part) =>
    part.isStringLiteralType() ? part.value : [],
  );

/** Each way into a type: what it adds to a path, and the type that it leads to. */
function stepsFrom(checker, type) {
  if (isCompound(type)) return type.getTypes().map((part) => ['', part]);
  if (!type.isObjectType()) return [];
  if (checker.isArrayLikeType(type) || type.getSymbol()?.name === 'Promise')
    return type.isTypeReference() ? checker.getTypeArguments(type).map((item) => ['', item]) : [];
  const isPublic = (property) =>
    property.name !== 'prototype' &&
    // One that can hold nothing is only there to steer the compiler.
    !(checker.getTypeOfSymbol(property).flags & TypeFlags.Never) &&
    property.declarations.every(({ path }) => !path.includes('/node_modules/')) &&
    !property.getJsDocTags(checker).some(({ name }) => name === 'internal');
  return [
    ...type
      .getProperties()
      .filter(isPublic)
      .map((property) => [`.${property.name}`, checker.getTypeOfSymbol(property)]),
    ...type.getIndexInfos().map(({ valueType }) => ['.*', valueType]),
    ...[...type.getCallSignatures(), ...type.getConstructSignatures()].flatMap((signature) => [
      ...signature.getParameters().map((given, k) => [`(#${k + 1})`, checker.getTypeOfSymbol(given)]),
      ['()', signature.getReturnType()],
    ]),
  ];
}

/** Every field that can be reached from the roots, and the words that a field can hold. */
function reachable(checker, roots) {
  const [fields, words, known] = [[], [], new Map()];
  const walk = (path, type, within) => {
    if (within.includes(type) || (within.length > 0 && SHARED.includes(type.getSymbol()?.name))) return;
    if (!known.has(type)) known.set(type, stepsFrom(checker, type));
    for (const [step, next] of known.get(type)) {
      if (/^\.\w/.test(step)) {
        fields.push(path + step);
        words.push(...wordsIn(next).map((word) => `${step.slice(1)}: ${word}`));
      }
      walk(path + step, next, [...within, type]);
    }
  };
  for (const [name, type] of roots) walk(name, type, []);
  return { fields, words };
}

/** What only the compiler knows, since types leave no trace at run time. `values` are the other exports. */
export function typeSurface(values) {
  const api = new API({ cwd: process.cwd() });
  try {
    const config = resolve('tsconfig.types.json');
    const { program, checker } = api.createSnapshot({ openProjects: [config] }).getConfiguredProject(config);
    const original = (symbol) =>
      symbol.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
    const exportsOf = (file) => {
      const module = checker.getSymbolAtLocation(program.getSourceFile(resolve(file)));
      return new Map(checker.getExportsOfModule(module).map((symbol) => [symbol.name, original(symbol)]));
    };
    const library = exportsOf('index.ts');
    const typeNamed = (name, from = library) => checker.getDeclaredTypeOfSymbol(from.get(name));
    const wordsOf = (type, field) => wordsIn(checker.getTypeOfSymbol(type.getProperty(field)));

    const { fields, words } = reachable(checker, [
      ...values.map((name) => [name, checker.getTypeOfSymbol(library.get(name))]),
      ...SHARED.map((name) => [name, typeNamed(name)]),
    ]);
    const isOption = (path) => /^[\w.]+\(#/.test(path);
    return {
      types: [...library.keys()].filter((name) => !values.includes(name)),
      libraryOptions: fields.filter(isOption),
      libraryFields: fields.filter((path) => !isOption(path)),
      libraryWords: words,
      statuses: wordsIn(typeNamed('Status')),
      findingKinds: wordsOf(typeNamed('Finding'), 'kind'),
      eventTypes: wordsOf(typeNamed('RunEvent', exportsOf('machine/events.ts')), 'type'),
    };
  } finally {
    api.close();
  }
}
