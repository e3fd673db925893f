import Spec

/-!
# The certificate, and the answer that it claims

The fields are those of docs/certificate.md, docs/four.md and docs/completeness.md. The functions
after them are all that `Theorems.lean` reads from a certificate.

Edge `e` has two *arcs*: `2 * e` runs as the edge is listed, and `2 * e + 1` runs back.
-/

/-- The fields of a stored certificate. Those that its `k` does not use are empty. The ones with a
comment hold the answer. The others are only evidence, and no theorem speaks of them. -/
structure Certificate where
  /-- How many edge-disjoint paths put two vertices in one component. -/
  k : Nat
  /-- For each vertex, its *class*: the 3-edge-connected component that it is claimed to be in. -/
  labels : Array Nat
  /-- One entry for each class. Only their number is part of the answer. -/
  levels : Array Int
  /-- One arc of each bridge. -/
  bridgeArcs : List Nat
  /-- The arcs of all cycles of the cactus, each cycle in order. -/
  cycleArcs : Array Nat
  /-- Where each cycle starts in `cycleArcs`, and then where the last one ends. -/
  cycleStarts : Array Nat
  /-- The two ends of each auxiliary edge. -/
  auxiliaryEdges : List (Nat × Nat)
  /-- The two edges of its 2-cut. -/
  auxiliaryCuts : List (Nat × Nat)
  forest : List Nat
  tags : Array UInt64
  /-- For k = 1 and 2, the component that each class belongs to. -/
  classes : Array Nat := #[]
  /-- For k = 4, as are all further fields: one arc of each edge of the union. -/
  subgraphArcs : Array Nat := #[]
  /-- For each vertex, its node of the cut tree. -/
  nodes : Array Nat := #[]
  /-- For each cut of the tree, its upper node. -/
  uppers : Array Nat := #[]
  /-- For each crossing of a cut by an edge, the position of that edge in `subgraphArcs`. -/
  crossed : List Nat := []
  /-- For each crossing, `2 * t` or `2 * t + 1`, where `t` is the cut. -/
  standIns : List Nat := []
  ranks : Array Int := #[]
  flowArcs : List Nat := []
  pathArcs : Array Nat := #[]
  pathSizes : Array Nat := #[]
  /-- Whether it has the last three fields, which prove that the tree lacks no cut. -/
  claimsCutTree : Bool := false
  baseArcs : List (Nat × Nat × Nat) := []
  basePathArcs : Array Nat := #[]
  basePathSizes : Array Nat := #[]

namespace Graph

variable (G : Graph)

/-- The number of edges. -/
def m : Nat := G.edges.size

/-- The two ends of an edge. An id that is out of range reads as a self-loop. -/
def ends (e : Nat) : Nat × Nat := G.edges.getD e (0, 0)

/-- The vertex that an arc leaves. -/
def tail (a : Nat) : Nat := if a % 2 = 0 then (G.ends (a / 2)).1 else (G.ends (a / 2)).2

/-- The vertex that an arc enters. -/
def head (a : Nat) : Nat := if a % 2 = 0 then (G.ends (a / 2)).2 else (G.ends (a / 2)).1

end Graph

/-- The parts of `items` from each of `starts` up to the next. -/
def slices {α : Type} (items : Array α) (starts : Array Nat) : List (List α) :=
  (List.range (starts.size - 1)).map fun i =>
    (items.extract (starts.getD i 0) (starts.getD (i + 1) 0)).toList

/-- The edges of some arcs. -/
def edgeIds (arcs : List Nat) : List Nat := arcs.map (· / 2)

/-- Each arc of a cycle, after the one before it. The first arc comes after the closing arc. -/
def turns (cycle : List Nat) : List (Nat × Nat) := (cycle.getLastD 0 :: cycle).zip cycle

namespace Certificate

variable (c : Certificate) (G : Graph)

/-! ## The components -/

/-- The class of a vertex, which is its claimed 3-edge-connected component. -/
def label (v : Nat) : Nat := c.labels.getD v 0

/-- The claimed `k`-edge-connected component of a vertex. -/
def component (v : Nat) : Nat :=
  match c.k with
  | 3 => c.label v
  | 4 => c.nodes.getD v 0
  | _ => c.classes.getD (c.label v) 0

/-! ## The cactus and the auxiliary edges -/

/-- The arcs of each cycle, in order. -/
def cycles : List (List Nat) := slices c.cycleArcs c.cycleStarts

/-- The arcs of all bridges and cycles. -/
def listedArcs : List Nat := c.bridgeArcs ++ c.cycles.flatten

/-- The auxiliary edges, each with its 2-cut. -/
def auxiliary : List AuxiliaryEdge :=
  (c.auxiliaryEdges.zip c.auxiliaryCuts).map fun ((x, y), (e, f)) => ⟨x, y, e, f⟩

/-! ## The cut tree -/

/-- The number of classes, which is also the number of roots of the cut tree. -/
def nClasses : Nat := c.levels.size

/-- The number of cuts in the cut tree. -/
def nCuts : Nat := c.uppers.size

/-- The upper node of the cut `t`. -/
def upper (t : Nat) : Nat := c.uppers.getD t 0

/-- The lower node of the cut `t`. The roots come first among the nodes. -/
def lower (t : Nat) : Nat := c.nClasses + t

/-- `c.Below top x`: the node `x` is `top`, or lies below it in the cut tree. -/
inductive Below (c : Certificate) (top : Nat) : Nat → Prop
  | refl : c.Below top top
  | step {t} : t < c.nCuts → c.Below top (c.upper t) → c.Below top (c.lower t)

/-- The edges of the union that are listed as crossing the cut `t`. -/
def cutEdges (t : Nat) : List Nat :=
  ((c.crossed.zip c.standIns).filter (·.2 / 2 == t)).map fun (i, _) => c.subgraphArcs.getD i 0 / 2

/-- Whether an edge with these ends is kept in the union. -/
def isKept (ends : Nat × Nat) : Bool := ends.1 != ends.2 && c.label ends.1 == c.label ends.2

/-- An input edge for each edge of the union: a kept edge, or the first edge of a 2-cut. -/
def inputIds : List Nat :=
  (List.range G.m).filter (fun e => c.isKept (G.ends e)) ++ c.auxiliary.map (·.e)

/-- The cut `t` as edges of the input, as in the `cut_ids` of a result. -/
def cutIds (t : Nat) : List Nat := (c.cutEdges t).map ((c.inputIds G).getD · 0)

end Certificate
