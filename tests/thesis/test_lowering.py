import numpy as np

from support.genomes import genes_of, random_genes
from turtlegp.program import vm
from turtlegp.program.operations import COMPARE, RESULT
from turtlegp.program.translate import translate
from turtlegp.thesis.genome import NodeKind, depth_of, to_tree
from turtlegp.thesis.lowering import lower
from turtlegp.world.commands import Item
from turtlegp.world.simulator import World

SIZE = (4, 4, 4)
ITEMS = [Item("stone"), Item("dirt")]
REGISTERS = np.array([0, 100, RESULT, COMPARE])


def with_few_registers(genes):
    """So that what one node stores, another reads."""
    kinds, arguments = np.divmod(genes, 1 << 16)
    named = np.isin(kinds, (NodeKind.REGISTER, NodeKind.STORE))
    return np.where(named, kinds << 16 | REGISTERS[arguments % 4], genes).astype(np.int32)


def test_the_code_that_is_scored_acts_like_the_code_that_is_shipped():
    compared = 0
    for seed in range(600):
        genes = with_few_registers(random_genes(seed, 2 + seed % 4, len(ITEMS)))
        machine = vm.Machine.fresh(trace_room=5000)
        code = lower(genes, depth_of(genes))
        ending, _, commands, _ = vm.execute(code, machine, World.empty(SIZE, ITEMS), 5000)
        if ending == vm.HALTED:
            shipped = vm.run(translate(to_tree(genes)), SIZE, ITEMS, step_budget=100_000)
            assert shipped.halted
            assert machine.trace[:commands].tolist() == shipped.trace.tolist()
            named = [RESULT, COMPARE, *genes[genes >> 16 == NodeKind.STORE] & 0xFFFF]
            assert machine.registers[named].tolist() == shipped.registers[named].tolist()
            compared += 1
    assert compared > 300


def test_a_tree_that_leaves_no_registers_for_its_stack_has_no_code():
    nodes = [(NodeKind.REGISTER, index) for index in range(256)]
    for _ in range(8):
        nodes = [(NodeKind.THEN, nodes[at], nodes[at + 1]) for at in range(0, len(nodes), 2)]

    def flat(node):
        return [node] if len(node) == 2 else [node[0], *flat(node[1]), *flat(node[2])]

    assert not len(lower(genes_of(*flat(nodes[0])), 9))
