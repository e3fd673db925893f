import Checker.OneOrTwo
import Checker.CutTree
import Checker.LowerBound

/-!
# The checker

The conditions come in groups, each of which starts with a format. If that holds, all the others of
the group are tested. If they hold too, so is the next group that the certificate's `k` needs.
-/

/-- The numbers of those conditions that do not hold. If all hold, the failures of the rest. -/
@[inline] def failing (conditions : List (Nat × Bool)) (rest : Unit → List Nat := fun _ => []) :
    List Nat :=
  if conditions.all (·.2) then rest () else (conditions.filter (!·.2)).map (·.1)

namespace Certificate

variable (c : Certificate) (G : Graph)

/-- The failures among conditions 22 to 25. -/
def failuresOfCutTree (p : Pieces) : List Nat :=
  failing [(22, c.check22Format p)] fun _ =>
  failing [(23, c.check23Bases p), (24, c.check24AllStandIns p), (25, c.check25BaseFlows p)]

/-- The failures among conditions 13 to 25, for the union `U`. -/
def failuresForFour (U : Graph) : List Nat :=
  failing [(13, c.check13Format U)] fun _ =>
  let p := c.pieces U
  failing
    [(14, c.check14CutTree),
     (15, c.check15ThreeCrossings),
     (16, c.check16Segments p),
     (17, c.check17RealVertices p),
     (18, c.check18StandIns p),
     (19, c.check19PathEnds p),
     (20, c.check20UnbrokenPaths p),
     (21, c.check21DisjointPaths)] fun _ =>
  if c.claimsCutTree then c.failuresOfCutTree p else []

/-- The failures among conditions 10 to 12. -/
def failuresForOneOrTwo : List Nat :=
  failing [(10, c.check10Format)] fun _ =>
  failing [(11, c.check11JoiningEdges G), (12, c.check12ClassCount)]

/-- The numbers of the conditions that fail, in the first group that has any. -/
def failures : List Nat :=
  failing [(1, c.check1Format G)] fun _ =>
  failing
    [(2, c.check2ListedEdges G),
     (3, c.check3ClosedCycles G),
     (4, c.check4TreeArcs G),
     (5, c.check5AuxiliaryEdges G),
     (6, c.check6SpanningForest G),
     (7, c.check7BalancedTags G),
     (8, c.check8NonzeroTags G),
     (9, c.check9DistinctTags G)] fun _ =>
  if c.k = 3 then []
  else if c.k = 4 then c.failuresForFour (c.union G)
  else c.failuresForOneOrTwo G

/-- The checker accepts the certificate for the graph `G`. -/
def Accepted : Prop := c.failures G = []

end Certificate

namespace LowerBound

variable (b : LowerBound) (G : Graph)

/-- The failures among conditions 26 to 29. -/
def failures : List Nat :=
  failing [(26, b.check26Format G)] fun _ =>
  let table := b.ownerTable G
  let owner v := table.getD v b.nSets
  failing
    [(27, b.check27DisjointSets G),
     (28, b.check28ProperSets G owner),
     (29, b.check29EnoughLack G owner)]

/-- The checker accepts the lower bound for the graph `G`. -/
def Accepted : Prop := b.failures G = []

end LowerBound
