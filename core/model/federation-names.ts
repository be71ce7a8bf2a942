/** Whether the specification of subgraphs fixes the name of a type, of a root field, or of a directive with its `@`. */
export function isFederations(name: string): boolean {
  return /^(?:_(?:Any|Entity|Service|entities|service)|(?:federation|link)__\w+|@(?:link|key|composeDirective|shareable|external|requires|provides|override|tag|inaccessible|interfaceObject))$/.test(
    name,
  );
}
