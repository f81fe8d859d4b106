// Compares two versions of a module's types by their structure. Plain assignability will not do: it would call every new
// field of a session a break, because sessions are also passed in.
import ts from 'typescript';

const { TypeFlags, SymbolFlags } = ts;
const PLAIN = TypeFlags.StringLike | TypeFlags.NumberLike | TypeFlags.BooleanLike | TypeFlags.BigIntLike;
const NOTHING = TypeFlags.Null | TypeFlags.Undefined | TypeFlags.Void;

const membersOf = (type) => (type.isUnion() ? type.types : [type]);
const isOptional = (symbol) => (symbol.flags & SymbolFlags.Optional) !== 0;
const isPrivate = ({ name, valueDeclaration }) =>
  /^(#|__[#@]|prototype$)/.test(name) ||
  (valueDeclaration && ts.getCombinedModifierFlags(valueDeclaration) & ts.ModifierFlags.Private);

/**
 * What would stop a program that was written against the module `was` from compiling against `now`. A value flows `out`
 * of the library or `in` to it. An object that the library hands out may gain fields, and a union may gain members.
 */
export function typeBreaks(program, was, now) {
  const checker = program.getTypeChecker();
  const isBuiltIn = ({ symbol }) =>
    symbol?.declarations?.some(
      (node) =>
        /node_modules/.test(node.getSourceFile().fileName) &&
        !ts.isMappedTypeNode(node) &&
        !/zod/.test(node.getSourceFile().fileName),
    );
  const handedOut = new Set();
  let isCollecting = true;
  let known = new Map();

  function compare(old, type, flow) {
    if (old === type || membersOf(old).some(({ flags }) => flags & TypeFlags.Instantiable)) return [];
    const key = `${old.id} ${type.id} ${flow}`;
    if (!known.has(key)) known.set(key, []).set(key, compareUnions(old, type, flow));
    return known.get(key);
  }

  function compareUnions(old, type, flow) {
    const changed = () => [` was ${checker.typeToString(old)}, and is ${checker.typeToString(type)}`];
    const kindsOf = (union) => membersOf(union).reduce((kinds, { flags }) => kinds | kindOf(flags), 0);
    if (
      flow === 'out' &&
      !(old.flags & (TypeFlags.Unknown | TypeFlags.Void)) &&
      kindsOf(type) & ~kindsOf(old)
    )
      return changed();
    return membersOf(old).flatMap((member) => {
      if (member.flags & TypeFlags.Void && flow === 'out') return [];
      if (kindOf(member.flags) !== TypeFlags.Object)
        return checker.isTypeAssignableTo(member, type) ? [] : changed();
      if (flow === 'in' && type.flags & TypeFlags.Unknown) return [];
      const candidates = membersOf(type).filter(
        (other) => kindOf(other.flags) === TypeFlags.Object && !areTaggedApart(member, other),
      );
      const attempts = candidates.map((other) => compareObjects(member, other, flow));
      return attempts.sort((first, second) => first.length - second.length)[0] ?? changed();
    });
  }

  function kindOf(flags) {
    const kinds = [
      TypeFlags.StringLike,
      TypeFlags.NumberLike,
      TypeFlags.BooleanLike,
      TypeFlags.Null,
      TypeFlags.Undefined | TypeFlags.Void,
    ];
    if (flags & (PLAIN | NOTHING)) return kinds.find((kind) => flags & kind) ?? flags;
    return flags & (TypeFlags.Object | TypeFlags.Intersection) ? TypeFlags.Object : flags;
  }

  function areTaggedApart(first, second) {
    const tagOf = (type, name) =>
      type.getProperty(name) && checker.getTypeOfSymbol(type.getProperty(name)).value;
    return ['type', 'kind'].some(
      (name) => tagOf(first, name) && tagOf(second, name) && tagOf(first, name) !== tagOf(second, name),
    );
  }

  const within = (place, breaks) => breaks.map((text) => place + text);

  function compareObjects(old, type, flow) {
    if (flow === 'out' && isCollecting) handedOut.add(old);
    const [from, to] = flow === 'out' ? [type, old] : [old, type];
    const isListOfChoices =
      checker.isTupleType(old) && checker.getTypeArguments(old).every((part) => part.isLiteral());
    if (isListOfChoices)
      return within('[]', compare(old.getNumberIndexType(), type.getNumberIndexType() ?? type, flow));
    if (checker.isArrayType(old) && checker.isArrayType(type)) {
      if (from.symbol.name === 'ReadonlyArray' && to.symbol.name === 'Array')
        return [' has changed whether it is read-only'];
    } else if (!isBuiltIn(old) && !checker.isTupleType(old))
      return [...compareFields(old, type, flow), ...compareCalls(old, type, flow)];
    else if (!old.target || old.target !== type.target)
      return checker.isTypeAssignableTo(from, to) ? [] : [` is no longer ${checker.typeToString(old)}`];
    const parts = checker.getTypeArguments(type);
    return checker
      .getTypeArguments(old)
      .flatMap((part, index) => (parts[index] ? within('[]', compare(part, parts[index], flow)) : []));
  }

  function compareFields(old, type, flow) {
    const kept = old
      .getProperties()
      .filter((field) => !isPrivate(field))
      .flatMap((field) => {
        const counterpart = type.getProperty(field.name);
        if (!counterpart) return [`.${field.name} has gone`];
        if (isOptional(field) !== isOptional(counterpart) && isOptional(field) === (flow === 'in'))
          return [`.${field.name} is now ${flow === 'in' ? 'required' : 'optional'}`];
        return within(
          `.${field.name}`,
          compare(checker.getTypeOfSymbol(field), checker.getTypeOfSymbol(counterpart), flow),
        );
      });
    const isBuiltByCallers = flow === 'in' && !handedOut.has(old);
    const demanded = type
      .getProperties()
      .filter((field) => isBuiltByCallers && !isOptional(field) && !old.getProperty(field.name));
    const [oldIndex, index] = [old, type].map((holder) => holder.getStringIndexType());
    return [
      ...kept,
      ...demanded.map(({ name }) => `.${name} is new and required`),
      ...(oldIndex ? within('[]', index ? compare(oldIndex, index, flow) : [' has gone']) : []),
    ];
  }

  function compareCalls(old, type, flow) {
    const opposite = flow === 'in' ? 'out' : 'in';
    const compareSignatures = (first, second) => {
      const [given, taken] = flow === 'out' ? [first, second] : [second, first];
      const breaks = first.parameters.flatMap((_, index) =>
        within(
          `(${index + 1})`,
          index < second.parameters.length
            ? compare(
                first.getTypeParameterAtPosition(index),
                second.getTypeParameterAtPosition(index),
                opposite,
              )
            : [' has gone'],
        ),
      );
      if (taken.minArgumentCount > given.minArgumentCount) breaks.push(' needs more arguments');
      return [...breaks, ...within('()', compare(first.getReturnType(), second.getReturnType(), flow))];
    };
    return [ts.SignatureKind.Call, ts.SignatureKind.Construct].flatMap((kind) =>
      checker
        .getSignaturesOfType(old, kind)
        .filter(({ declaration }) => !declaration || !isPrivate({ name: '', valueDeclaration: declaration }))
        .flatMap((signature) => {
          const attempts = checker
            .getSignaturesOfType(type, kind)
            .map((other) => compareSignatures(signature, other));
          return (
            attempts.sort((first, second) => first.length - second.length)[0] ?? [' can no longer be called']
          );
        }),
    );
  }

  const exportsOf = (module) =>
    new Map(
      checker
        .getExportsOfModule(module)
        .map((symbol) => [
          symbol.name,
          symbol.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol,
        ]),
    );
  const [before, after] = [was, now].map(exportsOf);
  const breaksOf = (meaning, typeOf) =>
    [...before]
      .filter(([, symbol]) => symbol.flags & meaning)
      .flatMap(([name, symbol]) =>
        within(
          name,
          after.get(name)?.flags & meaning
            ? compare(typeOf(symbol), typeOf(after.get(name)), 'out')
            : [' has gone'],
        ),
      );
  const valueBreaks = () => breaksOf(SymbolFlags.Value, (symbol) => checker.getTypeOfSymbol(symbol));
  // The first pass only learns what the library hands out.
  valueBreaks();
  [isCollecting, known] = [false, new Map()];
  return [
    ...new Set([
      ...valueBreaks(),
      ...breaksOf(SymbolFlags.Type, (symbol) => checker.getDeclaredTypeOfSymbol(symbol)),
    ]),
  ];
}
