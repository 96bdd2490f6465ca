import type { SyntaxNode } from '@lezer/common';

/** A node's children, less comments and punctuation. */
export function partsOf(node: SyntaxNode | null | undefined): SyntaxNode[] {
  const parts: SyntaxNode[] = [];
  for (let child = node?.firstChild; child; child = child.nextSibling) {
    if (!child.type.isSkipped && /^[A-Z]|^self$/.test(child.name)) parts.push(child);
  }
  return parts;
}

/** Whether the parser had to guess in this node, leaving aside the statements nested in it. */
export function isBroken(node: SyntaxNode, nested: RegExp): boolean {
  let found = false;
  let isFirst = true;
  node.cursor().iterate((part) => {
    found ||= part.type.isError;
    const enters = !found && (isFirst || !nested.test(part.name));
    isFirst = false;
    return enters;
  });
  return found;
}
