// The vectors' names, as the package spells them.

const TAKEN = new Set([
  ...`arguments await break case catch class const continue debugger default delete do else enum eval
    export extends false finally for export function if implements import in instanceof interface let new
    null package private protected public return static super switch this throw true try typeof var
    void while with yield name then toJSON`.split(/\s+/),
  ...Object.getOwnPropertyNames(Object.prototype),
]);

/** A field's name as the manual says that it is spelled. */
export function property(field) {
  const camel = field
    .replace(/(?<=[_\d])[a-z]/g, (first) => first.toUpperCase())
    .replaceAll("_", "");
  return TAKEN.has(camel) ? `${camel}_` : camel;
}

export function message({ name, fields }) {
  const entries = Object.entries(fields).map(([field, value]) => [property(field), value]);
  return { name, ...Object.fromEntries(entries) };
}
