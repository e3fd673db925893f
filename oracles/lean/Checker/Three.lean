import Checker.Certificate
import Checker.Tables

/-!
# Conditions 1 to 9, for the 3-edge-connected components

docs/certificate.md has the same numbers and names, and defines the terms.
-/

/-- Whether the arcs all climb to a higher level, and lead to different points below `size`. -/
@[inline] def climbApart (size : Nat) (arcs : List Nat) (tail head : Nat → Nat)
    (level : Nat → Int) : Bool :=
  distinctBelow size (arcs.map head) && arcs.all fun a => level (tail a) < level (head a)

/-- The same number for a tag and for its negative. -/
def magnitude (tag : UInt64) : Nat := (min tag (-tag)).toNat

namespace Certificate

variable (c : Certificate) (G : Graph)

/-- The level of a class. -/
def level (x : Nat) : Int := c.levels.getD x 0

/-- The tag of an edge. -/
def tag (e : Nat) : UInt64 := c.tags.getD e 0

/-- The arcs of the cycles, other than their closing arcs. -/
def openedCycles : List Nat := c.cycles.flatMap (·.dropLast)

/-- The arcs that are claimed to be a spanning forest of the quotient. -/
def treeArcs : List Nat := c.bridgeArcs ++ c.openedCycles

/-- The gaps of all cycles, as auxiliary edges. -/
def gaps : List AuxiliaryEdge :=
  ((c.cycles.flatMap turns).filter fun (a, b) => G.head a != G.tail b).map fun (a, b) =>
    ⟨G.head a, G.tail b, a / 2, b / 2⟩

/-- The edges that have no tree arc. -/
def representatives : List Nat :=
  let nTreeArcs := tally G.m (edgeIds c.treeArcs)
  (List.range G.m).filter (nTreeArcs.getD · 0 == 0)

/-- **1. Format.** Every array has the right size and range, and no class is empty. Each arc in
`cycleArcs` belongs to a cycle, and each cycle has two arcs or more. -/
def check1Format : Bool :=
  let classSizes := tally c.nClasses c.labels.toList
  1 ≤ c.k && c.k ≤ 4
  && G.edges.all (fun (u, v) => u < G.n && v < G.n)
  && c.labels.size == G.n
  && allBelow G.n (c.label · < c.nClasses)
  && allBelow c.nClasses (0 < classSizes.getD · 0)
  && c.tags.size == G.m
  && (c.bridgeArcs ++ c.cycleArcs.toList ++ c.forest).all (· < 2 * G.m)
  && c.cycleStarts[0]? == some 0
  && c.cycleStarts.back? == some c.cycleArcs.size
  -- The starts are tested first, since they could otherwise make the cycles overlap many times.
  && allBelow (c.cycleStarts.size - 1) (fun i =>
    c.cycleStarts.getD i 0 ≤ c.cycleStarts.getD (i + 1) 0)
  && c.cycles.all (2 ≤ ·.length)

/-- **2. Listed edges.** The bridges and cycles list each edge between two classes once, and no
other. -/
def check2ListedEdges : Bool :=
  let listed := edgeIds c.listedArcs
  let timesListed := tally G.m listed
  distinctBelow G.m listed
  && allBelow G.m fun e =>
    (0 < timesListed.getD e 0) ↔ c.label (G.ends e).1 ≠ c.label (G.ends e).2

/-- **3. Closed cycles.** Both vertices of each gap are in one class. -/
def check3ClosedCycles : Bool := (c.gaps G).all fun gap => c.label gap.x == c.label gap.y

/-- **4. Tree arcs.** Each tree arc leads to a class of a higher level, and no two lead to the
same class. -/
def check4TreeArcs : Bool :=
  climbApart c.nClasses c.treeArcs (c.label <| G.tail ·) (c.label <| G.head ·) c.level

/-- **5. Auxiliary edges.** `auxiliaryEdges` and `auxiliaryCuts` list exactly the gaps. -/
def check5AuxiliaryEdges : Bool :=
  let gaps := c.gaps G
  c.auxiliaryEdges == gaps.map (fun gap => (gap.x, gap.y))
  && c.auxiliaryCuts == gaps.map (fun gap => (gap.e, gap.f))

/-- **6. Spanning forest.** No two arcs of `forest` have the same head, and an arc into a vertex
comes before all arcs out of it. It has as many trees as the tree arcs make in the quotient. -/
def check6SpanningForest : Bool :=
  let positions : Array Int := foldByKey G.n (G.head ·.1) (fun _ (_, i) => i) (-1) c.forest.zipIdx
  climbApart G.n c.forest G.tail G.head (positions.getD · 0)
  && G.n + c.treeArcs.length == c.nClasses + c.forest.length

/-- **7. Balanced tags.** At each vertex, the tags of the edges that list it first have the same
sum as those of the edges that list it second. -/
def check7BalancedTags : Bool :=
  let sumsAt (end_ : Nat → Nat) := foldByKey G.n end_ (· + c.tag ·) 0 (List.range G.m)
  sumsAt (G.ends · |>.1) == sumsAt (G.ends · |>.2)

/-- **8. Nonzero tags.** No representative has the tag zero. -/
def check8NonzeroTags : Bool := (c.representatives G).all (c.tag · != 0)

/-- **9. Distinct tags.** No two representatives have equal tags up to sign. -/
def check9DistinctTags : Bool := distinct ((c.representatives G).map (magnitude <| c.tag ·))

end Certificate
