// Shortens the names of classes' private members in the modules for bundlers, as no minifier can know them to be private.
const ts = require('typescript');

const LETTERS = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ';

const parse = (name, text) => ts.createSourceFile(name, text, ts.ScriptTarget.Latest, true);
const classesOf = (file) => file.statements.filter(ts.isClassDeclaration);
const isThis = (node) => node?.kind === ts.SyntaxKind.ThisKeyword;

function privateNames({ members }) {
  return members
    .flatMap((member) => (ts.isConstructorDeclaration(member) ? member.parameters : member))
    .filter((member) => ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Private)
    .map((member) => member.name.text);
}

/** Each place where a class names a member: of `this`, or of something else, which may be another instance. */
function usesIn(node, uses = []) {
  if (ts.isPropertyAccessExpression(node)) uses.push({ name: node.name, isOwn: isThis(node.expression) });
  else if (ts.isClassElement(node) && node.name) uses.push({ name: node.name, isOwn: true });
  else if (ts.isBindingElement(node) && ts.isObjectBindingPattern(node.parent)) {
    const isOwn = isThis(node.parent.parent.initializer);
    uses.push({ name: node.propertyName ?? node.name, isOwn, isShorthand: !node.propertyName });
  }
  ts.forEachChild(node, (child) => void usesIn(child, uses));
  return uses;
}

/** `code` is what `source` compiles to. A name stays unless every use of it in its class is on `this`. */
function shortenPrivateNames(code, source) {
  const declared = classesOf(parse('module.ts', source));
  const edits = classesOf(parse('module.js', code)).flatMap((compiled) => {
    const original = declared.find(({ name }) => name.text === compiled.name.text);
    const uses = usesIn(compiled);
    const names = privateNames(original).filter((text) => uses.every(({ name, isOwn }) => isOwn || name.text !== text));
    // A subclass shares its instances with its base. No base that has private members is a subclass itself.
    const mark = compiled.heritageClauses ? '$' : '_';
    return uses.flatMap(({ name, isShorthand }) => {
      const letter = LETTERS[names.indexOf(name.text)];
      return letter ? { name, text: `${mark}${letter}${isShorthand ? `: ${name.text}` : ''}` } : [];
    });
  });
  edits.sort((a, b) => b.name.end - a.name.end);
  return edits.reduce(
    (text, edit) => text.slice(0, edit.name.getStart()) + edit.text + text.slice(edit.name.end),
    code,
  );
}

module.exports = { shortenPrivateNames };
