/** Parses C and C++, and reduces the tree to the reader's own syntax. */
import type { SyntaxNode } from '@lezer/common';
import { parser } from '@lezer/cpp';
import type { Budget } from '../budget';
import { cLiteral, integer, integerType } from '../fold/integers';
import { branchLabels, type Case, type Form, type Node, type NodeOf, type TypeName } from '../syntax';
import { isBroken, partsOf } from '../trees';
import { simplify, type Piece } from './simplify';
import { isWord, textOf, type Token } from './tokens';

const STATEMENT = /Statement$|^Declaration$|^ForRangeLoop$/;
const OPAQUE: Form = { kind: 'opaque' };

class Lowering {
  private readonly starts: number[] = [];
  private readonly pieceAt = new Map<number, number>();
  readonly top: SyntaxNode;

  constructor(
    private readonly pieces: Piece[],
    private readonly budget: Budget,
  ) {
    let text = 'void f() { ';
    pieces.forEach(({ shown }, index) => {
      this.starts.push(text.length);
      this.pieceAt.set(text.length, index);
      text += `${shown} `;
    });
    this.top = parser.parse(`${text}}`).topNode;
  }

  private piece(node: SyntaxNode | undefined): Piece | undefined {
    return this.pieces[this.pieceAt.get(node?.from ?? -1) ?? -1];
  }

  private piecesOf(node: SyntaxNode): Piece[] {
    const first = this.pieceAt.get(node.from) ?? this.pieces.length;
    let end = first;
    while (this.starts[end] < node.to) end++;
    return this.pieces.slice(first, end);
  }

  private word(node: SyntaxNode | undefined): string {
    return this.piece(node)?.text ?? '';
  }

  lower(node: SyntaxNode | null | undefined): Node {
    if (!node) return { ...OPAQUE, line: 0 };
    const line = this.piece(node)?.line ?? 0;
    const isSimple = /^(ExpressionStatement|Declaration|ReturnStatement|⚠)$/.test(node.name);
    if (isSimple && isBroken(node, STATEMENT)) {
      return {
        kind: 'unread',
        names: this.piecesOf(node)
          .map(({ text }) => text)
          .filter(isWord),
        line,
      };
    }
    return { line, ...this.budget.nested(() => this.statement(node, line) ?? this.expression(node, line)) };
  }

  /** A block's statements. A label's statement follows it, and cases are listed in `cases`. */
  statements(nodes: SyntaxNode[], body: Node[] = [], cases: Case[] = []): Node[] {
    for (const node of nodes) {
      const parts = partsOf(node);
      if (node.name === 'CaseStatement') {
        const value = node.firstChild?.name === 'case' ? parts.shift() : undefined;
        cases.push({
          value: value && this.lower(value),
          label: value ? textOf(this.piecesOf(value)) : 'default',
          start: body.length,
        });
      } else if (node.name === 'LabeledStatement')
        body.push({ kind: 'label', label: this.word(parts.shift()), line: 0 });
      else if (node.name !== 'FunctionDefinition') {
        body.push(this.lower(node));
        continue;
      }
      // A macro that stands before a block, or for a loop's head, looks like a function's definition.
      const inner = node.name === 'FunctionDefinition' ? parts.slice(-1) : parts;
      this.budget.nested(() => this.statements(inner, body, cases));
    }
    return body;
  }

  private statement(node: SyntaxNode, line: number): Form | undefined {
    const parts = partsOf(node);
    const [first, second, third] = parts;
    switch (node.name) {
      case 'CompoundStatement':
        return {
          kind: 'block',
          body: this.statements([...parts, ...node.getChildren(0)].sort((a, b) => a.from - b.from)),
        };
      case 'ExpressionStatement':
      case 'ParenthesizedExpression':
      case 'TryStatement':
        return this.lower(first);
      case 'CommaExpression':
      case 'ConditionClause':
        return parts.length === 1 ? this.lower(first) : { kind: 'block', inline: true, body: this.statements(parts) };
      case 'Declaration':
        return { kind: 'block', inline: true, body: this.declarations(parts, line) };
      case 'EnumSpecifier':
        return { kind: 'block', inline: true, body: this.enumerators(node, line) };
      case 'IfStatement':
      case 'ConditionalExpression': {
        if (!first) return OPAQUE;
        const condition = textOf(this.piecesOf(first)).replace(/^\((.*)\)$/, node.name === 'IfStatement' ? '$1' : '$&');
        const labels = branchLabels(condition, third?.name === 'IfStatement');
        return {
          kind: 'if',
          test: this.lower(first),
          then: this.lower(second),
          otherwise: third && this.lower(third),
          labels,
        };
      }
      case 'SwitchStatement': {
        const cases: Case[] = [];
        return { kind: 'switch', on: this.lower(first), body: this.statements(partsOf(second), [], cases), cases };
      }
      case 'WhileStatement':
        return { kind: 'loop', test: this.lower(first), body: this.lower(second) };
      case 'DoStatement':
        return { kind: 'loop', test: this.lower(second), body: this.lower(first), testsLast: true };
      case 'ForStatement':
        return this.forLoop(node, line);
      case 'ForRangeLoop':
        return this.rangeLoop(parts, line);
      case 'ReturnStatement':
        return { kind: 'jump', to: 'return', value: first && this.lower(first) };
      case 'BreakStatement':
        return { kind: 'jump', to: 'break' };
      case 'ContinueStatement':
        return { kind: 'jump', to: 'continue' };
      case 'GotoStatement':
        return { kind: 'jump', to: 'label', label: this.word(first) };
    }
    return undefined;
  }

  private forLoop(node: SyntaxNode, line: number): Form {
    const parts = partsOf(node);
    const body = this.lower(parts.pop());
    // Each of the three parts may be missing, so the semicolons before it say which it is.
    const before = (part: SyntaxNode): Piece[] =>
      this.pieces.slice(this.pieceAt.get(node.from), this.pieceAt.get(part.from));
    const [start, test, step] = [0, 1, 2]
      .map((count) => parts.find((part) => before(part).filter(({ text }) => text === ';').length === count))
      .map((part) => part && this.lower(part));
    const loop: Node = { kind: 'loop', test: test ?? { kind: 'integer', value: integer(1), line }, body, step, line };
    return { kind: 'block', body: start ? [start, loop] : [loop] };
  }

  private rangeLoop(parts: SyntaxNode[], line: number): Form {
    const [type, declarator, range, body] = parts.slice(-4);
    if (!body) return OPAQUE;
    const index: Node = { kind: 'name', name: '#index', line };
    const [array, one] = [this.lower(range), { kind: 'integer', value: integer(1), line } as const];
    const element = this.declared(declarator, { name: this.word(type) }, line, {
      kind: 'index',
      of: array,
      index,
      line,
    });
    const loop: Form = {
      kind: 'loop',
      test: {
        kind: 'binary',
        operator: '<',
        left: index,
        right: { kind: 'call', name: 'len', args: [array], line },
        line,
      },
      body: { kind: 'block', body: [element, this.lower(body)], line },
      step: { kind: 'assign', operator: '+', target: index, value: one, line },
    };
    return {
      kind: 'block',
      body: [
        { kind: 'let', name: index.name, value: { ...one, value: integer(0) }, line },
        { ...loop, line },
      ],
    };
  }

  private declared(declarator: SyntaxNode | undefined, base: TypeName, line: number, value?: Node): Node {
    const type = { ...base };
    let length: Node | undefined;
    let part = declarator;
    for (; part && part.name !== 'Identifier'; part = partsOf(part)[0]) {
      if (part.name === 'ArrayDeclarator')
        [type.shape, length] = ['array', partsOf(part)[1] && this.lower(partsOf(part)[1])];
      else if (part.name === 'PointerDeclarator') type.shape = 'pointer';
      else if (part.name === 'ReferenceDeclarator') type.shape = 'reference';
    }
    return { kind: 'let', name: this.word(part), type, value, length, line: this.piece(part)?.line ?? line };
  }

  private declarations([type, ...declarators]: SyntaxNode[], line: number): Node[] {
    const base = { name: this.word(type) };
    // `T x = value` in a condition has no InitDeclarator.
    if (declarators.length === 2 && !/Declarator|Identifier/.test(declarators[1].name)) {
      return [this.declared(declarators[0], base, line, this.lower(declarators[1]))];
    }
    return declarators.map((declarator) => {
      const [inner, value] = declarator.name === 'InitDeclarator' ? partsOf(declarator) : [declarator];
      const isCall = value?.name === 'ArgumentList';
      const given = isCall ? (partsOf(value).length === 1 ? partsOf(value)[0] : null) : value;
      return this.declared(inner, base, line, given === undefined ? undefined : this.lower(given));
    });
  }

  private enumerators(node: SyntaxNode, line: number): Node[] {
    let next: Node = { kind: 'integer', value: integer(0), line };
    return partsOf(node.getChild('EnumeratorList')).map((enumerator) => {
      const [name, value] = partsOf(enumerator);
      const declaration: Node = { kind: 'let', name: this.word(name), value: value ? this.lower(value) : next, line };
      const [left, right]: Node[] = [
        { kind: 'name', name: this.word(name), line },
        { kind: 'integer', value: integer(1), line },
      ];
      next = { kind: 'binary', operator: '+', left, right, line };
      return declaration;
    });
  }

  private expression(node: SyntaxNode, line: number): Form {
    const parts = partsOf(node);
    const [first, second] = parts;
    const piece = this.piece(node);
    const last = (): Node => this.lower(parts.at(-1));
    switch (node.name) {
      case 'Number': {
        const value = cLiteral(this.word(node));
        return value ? { kind: 'integer', value } : OPAQUE;
      }
      case 'Identifier':
        if (piece?.measured !== undefined) return { kind: 'sizeof', name: piece.measured };
        return { kind: 'name', name: this.word(node), scope: piece?.scope };
      case 'FieldExpression':
        return { kind: 'member', of: this.object(node), name: this.word(second) };
      case 'SubscriptExpression':
        return { kind: 'index', of: this.lower(first), index: this.lower(second) };
      case 'PointerExpression':
        return { kind: piece?.text === '*' ? 'deref' : 'address', of: last() };
      case 'UnaryExpression':
        return piece?.cast
          ? { kind: 'cast', type: piece.cast, of: last() }
          : { kind: 'unary', operator: this.word(node), of: last() };
      case 'BinaryExpression':
        return { kind: 'binary', operator: this.word(second), left: this.lower(first), right: last() };
      case 'AssignmentExpression':
        return {
          kind: 'assign',
          target: this.lower(first),
          value: last(),
          operator: parts.length > 2 ? this.word(second).slice(0, -1) : undefined,
        };
      case 'UpdateExpression': {
        const yieldsOld = first?.name !== 'UpdateOp';
        const [operator, target] = yieldsOld ? [second, first] : [first, second];
        return {
          kind: 'assign',
          target: this.lower(target),
          value: { kind: 'integer', value: integer(1), line },
          operator: this.word(operator)[0],
          yieldsOld,
        };
      }
      case 'CallExpression':
        return this.call(
          first,
          partsOf(second).map((part) => this.lower(part)),
        );
      case 'CompoundLiteralExpression':
        return { kind: 'cast', type: { name: this.word(first) }, of: last() };
      case 'InitializerList':
        return { kind: 'record', fields: parts.map((part) => this.field(part)) };
    }
    return OPAQUE;
  }

  /** What stands before `.` or `->`. */
  private object(node: SyntaxNode): Node {
    const [first, second] = partsOf(node);
    const of = this.lower(first);
    const isArrow = this.pieces[(this.pieceAt.get(second?.from) ?? 0) - 1]?.text === '->';
    return isArrow ? { kind: 'deref', of, line: of.line } : of;
  }

  private call(callee: SyntaxNode | undefined, args: Node[]): Form {
    if (callee?.name === 'FieldExpression')
      return { kind: 'call', name: this.word(partsOf(callee)[1]), receiver: this.object(callee), args };
    const piece = callee?.name === 'Identifier' ? this.piece(callee) : undefined;
    const type = piece?.cast ?? (piece && integerType(piece.text) ? { name: piece.text } : undefined);
    if (type && args.length === 1) return { kind: 'cast', type, of: args[0] };
    return { kind: 'call', name: piece?.text ?? '', scope: piece?.scope, args };
  }

  private field(node: SyntaxNode): { path?: (string | Node)[]; value: Node } {
    if (node.name !== 'InitializerPair') return { value: this.lower(node) };
    const parts = partsOf(node);
    const value = this.lower(parts.pop());
    const step = (part: SyntaxNode): string | Node =>
      part.name === 'FieldDesignator' ? this.word(partsOf(part)[0]) : this.lower(partsOf(part)[0]);
    return { path: parts.map(step), value };
  }
}

/** Many ways through a source expand a function to the same tokens, so each text is parsed once. */
export class CParser {
  private readonly parsed = new Map<string, NodeOf<'block'>>();

  constructor(private readonly budget: Budget) {}

  body(tokens: readonly Token[]): NodeOf<'block'> {
    const key = tokens.map(({ text, line }) => `${line} ${text}`).join(' ');
    let body = this.parsed.get(key);
    if (!body) {
      this.budget.spend('parsed tokens', tokens.length + 10);
      const lowering = new Lowering(simplify(tokens), this.budget);
      const nodes = lowering.statements(partsOf(lowering.top));
      body = nodes.length === 1 && nodes[0].kind === 'block' ? nodes[0] : { kind: 'block', body: nodes, line: 0 };
      this.parsed.set(key, body);
    }
    return body;
  }

  expression(tokens: readonly Token[]): Node {
    const mark = (text: string): Token => ({ text, line: 0, order: 0, hasSpaceBefore: false });
    const [jump] = this.body([mark('return'), ...tokens, mark(';')]).body;
    return (jump?.kind === 'jump' && jump.value) || { ...OPAQUE, line: 0 };
  }
}
