"""Every small change to a source file that the operators below can make."""

import ast
from collections import Counter
from collections.abc import Iterator
from copy import copy, deepcopy
from typing import Any

SWAPS: dict[type, list[type]] = {
    ast.Lt: [ast.LtE, ast.Gt],
    ast.LtE: [ast.Lt, ast.GtE],
    ast.Gt: [ast.GtE, ast.Lt],
    ast.GtE: [ast.Gt, ast.LtE],
    ast.Eq: [ast.NotEq, ast.LtE, ast.GtE],
    ast.NotEq: [ast.Eq, ast.Lt, ast.Gt],
    ast.Is: [ast.IsNot],
    ast.IsNot: [ast.Is],
    ast.In: [ast.NotIn],
    ast.Add: [ast.Sub],
    ast.Sub: [ast.Add],
    ast.Mult: [ast.Add],
    ast.Pow: [ast.Mult],
    ast.RShift: [ast.LShift],
    ast.BitXor: [ast.BitOr],
    ast.BitAnd: [ast.BitOr],
    ast.BitOr: [ast.BitAnd],
    ast.And: [ast.Or],
    ast.Or: [ast.And],
}
NAMES = {"all": "any", "any": "all", "min": "max", "max": "min", "add": "subtract"}


def _changed(node: ast.AST, **fields: Any) -> ast.AST:
    vars(node := copy(node)).update(fields)
    return node


def _variants(node: ast.AST) -> Iterator[ast.AST]:
    match node:
        case ast.Compare(ops=ops):
            for i, op in enumerate(ops):
                for new in SWAPS[type(op)]:
                    yield _changed(node, ops=[*ops[:i], new(), *ops[i + 1 :]])
        case ast.BinOp(op=kind) | ast.AugAssign(op=kind) | ast.BoolOp(op=kind):
            yield from (_changed(node, op=new()) for new in SWAPS[type(kind)])
        case ast.UnaryOp(operand=operand):
            yield operand
        case ast.Constant(value=bool(value)):
            yield ast.Constant(not value)
        case ast.Constant(value=int(value)):
            yield from (ast.Constant(value + 1), ast.Constant(value - 1))
        case ast.Attribute(attr=name) if name in NAMES:
            yield _changed(node, attr=NAMES[name])
        case ast.If():
            yield from (_changed(node, test=ast.Constant(value)) for value in (True, False))
        case ast.Continue():
            yield ast.Break()
    if isinstance(node, ast.BoolOp):
        yield from node.values
    if isinstance(
        node, ast.Assign | ast.AugAssign | ast.Expr | ast.Break | ast.Continue | ast.Raise
    ):
        yield ast.Pass()


def _is_inert(node: ast.AST) -> bool:
    """Docstrings and cache hints cannot change a result."""
    match node:
        case ast.Expr(value=ast.Constant()):
            return True
        case ast.FunctionDef(name=name):
            return name.startswith("prefetch")
        case ast.If(test=test):
            return ast.unparse(test).startswith("COMPILED")
    return False


def _places(node: ast.AST, statement: ast.AST) -> Iterator[tuple[ast.AST, ast.AST]]:
    if not _is_inert(node):
        statement = node if isinstance(node, ast.stmt) else statement
        yield node, statement
        for child in node.body if isinstance(node, ast.FunctionDef) else ast.iter_child_nodes(node):
            yield from _places(child, statement)


def _headline(statement: ast.AST) -> str:
    return ast.unparse(statement).split("\n")[0]


class _Replace(ast.NodeTransformer):
    def __init__(self, old: ast.AST, new: ast.AST) -> None:
        self.old, self.new = old, new

    def visit(self, node: ast.AST) -> ast.AST:
        return self.new if node is self.old else self.generic_visit(node)


def mutants(source: str) -> Iterator[tuple[str, str]]:
    """A name and the source of each mutant of the functions in `source`.

    >>> [name for name, _ in mutants("def f(x): return -x")]
    ['f: return -x  =>  return x']
    """
    tree, seen = ast.parse(source), Counter[str]()
    for function in (node for node in tree.body if isinstance(node, ast.FunctionDef)):
        for place in _places(function, function):
            for new in _variants(place[0]):
                mutant, (node, statement) = deepcopy((tree, place))
                _Replace(node, new).visit(mutant)
                after = _headline(new if node is statement else statement)
                seen[name := f"{function.name}: {_headline(place[1])}  =>  {after}"] += 1
                yield name + f"  ({seen[name]})" * (seen[name] > 1), ast.unparse(mutant)
