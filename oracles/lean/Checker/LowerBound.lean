import Spec
import Checker.Tables

/-!
# The lower bound on new edges

Conditions 26 to 29, as in `docs/augment.md`.
-/

/-- The claim that a graph needs `nEdges` new edges to become `k`-edge-connected, with its proof:
`nSets` deficient sets. The vertex `members[i]` is in the set with the number `owners[i]`. -/
structure LowerBound where
  (k nEdges nSets : Nat)
  (members owners : List Nat)

namespace LowerBound

variable (b : LowerBound) (G : Graph)

/-- The set of each vertex. `nSets` stands for none. -/
def ownerTable : Array Nat :=
  foldByKey G.n Prod.fst (fun _ pair => pair.2) b.nSets (b.members.zip b.owners)

/-- The set of each end of each edge that runs between two sets. -/
def leavingEnds (owner : Nat → Nat) (edges : List (Nat × Nat)) : List Nat :=
  edges.flatMap fun ends => if owner ends.1 = owner ends.2 then [] else [owner ends.1, owner ends.2]

/-- How many ends of new edges the sets lack together. -/
def lack (owner : Nat → Nat) : Nat :=
  let degrees := tally b.nSets (leavingEnds owner G.edges.toList)
  ((List.range b.nSets).map fun set => b.k - degrees.getD set 0).sum

/-- The arrays fit each other and the graph. -/
def check26Format : Bool :=
  b.members.length == b.owners.length && b.nSets ≤ G.n &&
    b.members.all (· < G.n) && b.owners.all (· < b.nSets)

/-- No vertex is listed twice. -/
def check27DisjointSets : Bool := distinctBelow G.n b.members

/-- No set is empty, and none has every vertex. -/
def check28ProperSets (owner : Nat → Nat) : Bool :=
  let sizes := tally b.nSets ((List.range G.n).map owner)
  allBelow b.nSets fun set => 0 < sizes.getD set 0 && sizes.getD set 0 < G.n

/-- The sets lack enough for the number of edges that is claimed. -/
def check29EnoughLack (owner : Nat → Nat) : Bool :=
  b.nEdges ≤ if b.k = 1 then b.lack G owner - 1 else (b.lack G owner + 1) / 2

end LowerBound
