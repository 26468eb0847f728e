# The public interface, listed once: __init__.py reads this file, and so do type checkers.

from . import plot as plot
from ._base.errors import InputError as InputError, Notice as Notice, TooLargeError as TooLargeError
from .datasets import list_datasets as list_datasets
from .dynamics import (
    IrreducibleBlocks as IrreducibleBlocks,
    RateModel as RateModel,
    Synchrony as Synchrony,
    irreducible_blocks as irreducible_blocks,
    mode_basis as mode_basis,
    synchrony as synchrony,
)
from .exact import (
    automorphism_group as automorphism_group,
    canonical_form as canonical_form,
    isomorphism as isomorphism,
)
from .filters import Circulant as Circulant, Filter as Filter, circulants as circulants
from .groups import (
    CharacterTable as CharacterTable,
    Group as Group,
    Homomorphism as Homomorphism,
    Permutation as Permutation,
)
from .ideal import (
    Comparison as Comparison,
    Epsilon as Epsilon,
    compare as compare,
    epsilon as epsilon,
    is_arc_transitive as is_arc_transitive,
    is_edge_transitive as is_edge_transitive,
    is_vertex_transitive as is_vertex_transitive,
    link_orbits as link_orbits,
    mean_epsilon as mean_epsilon,
    symmetrize as symmetrize,
)
from .interactive import explore as explore
from .network import Network as Network
from .questions.cohort.api import study as study
from .questions.cohort.result import Study as Study
from .questions.fibres.api import fibre_curve as fibre_curve, repair_fibres as repair_fibres
from .questions.fibres.quotient import (
    Fibres as Fibres,
    fibres as fibres,
    quotient_network as quotient_network,
)
from .questions.fibres.result import (
    CellTypes as CellTypes,
    FibreCurve as FibreCurve,
    FibreRepair as FibreRepair,
)
from .questions.fibres.types.api import cell_types as cell_types
from .questions.match.api import match as match
from .questions.match.result import Match as Match
from .questions.mirror.api import find_mirror as find_mirror
from .questions.mirror.result import Mirror as Mirror
from .questions.symmetry.api import analyze as analyze
from .questions.symmetry.curve import RepairCurve as RepairCurve, repair_curve as repair_curve
from .questions.symmetry.exact import analyze_exact as analyze_exact
from .questions.symmetry.result import Analysis as Analysis, ExactAnalysis as ExactAnalysis
from .questions.symmetry.sector import Sector as Sector
from .report import save_report as save_report
from .report.table_one import paper_table as paper_table
from .saving import (
    load_result as load_result,
    save_result as save_result,
    to_json as to_json,
)
from .search import (
    count_pseudosymmetries as count_pseudosymmetries,
    pseudosymmetries as pseudosymmetries,
)
from .sources import load as load, save as save
from .stats import (
    Agreement as Agreement,
    Confirmation as Confirmation,
    SectorTest as SectorTest,
    Significance as Significance,
    Verdict as Verdict,
    compare_partitions as compare_partitions,
    null_networks as null_networks,
    significance as significance,
    transfer as transfer,
)

__version__: str
