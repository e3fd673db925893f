import Checker.Four

/-!
# Conditions 22 to 25, for the cut tree

docs/completeness.md has the same numbers and names, and defines the terms.
-/

/-- A path `y`-`a`-`b`-`z` in an empty node, with its four paths. Its *middle* is `a` and `b`. -/
structure Base where
  (ya ab bz : Nat)
  paths : List (List Nat)

namespace Base

variable (base : Base) (P : Graph)

/-- The first vertex of a base. -/
def y : Nat := P.tail base.ya

/-- The second vertex of a base. -/
def a : Nat := P.tail base.ab

/-- The third vertex of a base. -/
def b : Nat := P.tail base.bz

/-- The last vertex of a base. -/
def z : Nat := P.head base.bz

end Base

namespace Certificate

variable (c : Certificate) (p : Pieces)

/-- All bases. -/
def bases : List Base :=
  (withFourPaths c.baseArcs c.basePathArcs c.basePathSizes).map fun ((ya, ab, bz), paths) =>
    ⟨ya, ab, bz, paths⟩

/-- **22. Format.** The three arrays have the right size and range. Each base has four paths, and
none of them is empty. -/
def check22Format : Bool :=
  let nArcs := 2 * p.graph.m
  c.baseArcs.all (fun (ya, ab, bz) => ya < nArcs && ab < nArcs && bz < nArcs)
  && c.basePathArcs.all (· < nArcs)
  && c.basePathSizes.all (· ≤ p.graph.m)
  && fitFourPaths c.baseArcs c.basePathArcs c.basePathSizes

/-- **23. Bases.** Each base is a path through four different vertices. Each empty node has one
base, and no other node has any. -/
def check23Bases : Bool :=
  let P := p.graph
  let bases := c.bases
  let nBases := tally c.nNodes (bases.map fun base => c.node (base.a P))
  bases.all (fun base =>
    P.head base.ya == base.a P && P.head base.ab == base.b P
    && [base.y P, base.a P, base.b P, base.z P].Nodup)
  && allBelow c.nNodes fun x => nBases.getD x 0 == if p.isEmpty x then 1 else 0

/-- **24. All stand-ins.** Each stand-in has two good arcs, or is in the middle of a base. -/
def check24AllStandIns : Bool :=
  let timesInMiddle :=
    tally c.nVertices (c.bases.flatMap fun base => [base.a p.graph, base.b p.graph])
  allBelow (2 * c.nCuts) fun s => 2 ≤ c.nGood p (c.n + s) || 0 < timesInMiddle.getD (c.n + s) 0

/-- **25. Base flows.** The four paths of a base are unbroken, and use no segment twice. They start
at `y` or `a`, and end at `b` or `z`. -/
def check25BaseFlows : Bool :=
  let P := p.graph
  c.bases.all fun base =>
    areDisjoint base.paths
    && base.paths.all fun path =>
      P.isUnbroken path
      && (P.first path == base.y P || P.first path == base.a P)
      && (P.last path == base.b P || P.last path == base.z P)

end Certificate
