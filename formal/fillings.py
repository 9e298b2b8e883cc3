"""Taking out the gates that fill erased positions, which hide the code's sums from a proof."""

from majlogic.formal.framing import answer_like
from majlogic.formal.graph import Cone, Graph
from majlogic.formal.logic import Bits
from majlogic.formal.words import WordFunction

# These are the values of a bit and of its erasure mark, in all four cases.
_BIT, _MARK = 0b1010, 0b1100


def without_fillings(function: WordFunction, marks: int) -> WordFunction:
    """Simplify the function for words that hold 0 wherever they are erased.

    This is done only if the core ignores erased bits, so that those words stand for all.
    Otherwise the function comes back as it is.
    """
    old, new = function.graph, Graph()
    variables = new.variables(len(function.variables))
    renamed = dict(zip(function.variables, variables, strict=True))
    word, erased = function.variables[:-marks], function.variables[-marks:]
    mark_of = {bit: erased[index * marks // len(word)] for index, bit in enumerate(word)}

    # Each gate that reads only one bit and its mark is mapped to that bit, and a mark to 0.
    owners = {bit: bit for bit in word} | dict.fromkeys(erased, 0)
    roots = function.answer.bits
    for literal in old.behind(roots, owners.__contains__):
        operands = {each & ~1 for each in old.operands(literal)}
        bit = max((owners.get(each, 0) for each in operands), default=0)
        if bit and all(each == mark_of[bit] or owners.get(each) == bit for each in operands):
            owners[literal] = bit

    cone, leaves = Cone(old, roots, owners.__contains__), []
    for leaf in cone.leaves:
        if not (bit := owners[leaf]):
            leaves.append(renamed[leaf])
            continue
        own = Cone(old, [leaf])
        (table,) = own.run(Bits(4), (_BIT if each == bit else _MARK for each in own.leaves))
        if table & _MARK not in (0, _MARK):
            return function
        zero, one, gap = (table >> case & 1 for case in range(3))
        terms = [renamed[bit] * (zero ^ one), renamed[mark_of[bit]] * (zero ^ gap), zero]
        leaves.append(new.parity(terms))
    return WordFunction(new, variables, answer_like(function.answer, cone.run(new, leaves)))
