import Checker.Three

/-!
# Conditions 13 to 21, for k = 4

docs/four.md has the same numbers and names, and defines the terms. `U` is the union of the
auxiliary subgraphs. `P` is the graph of all pieces, whose edges are the segments.
-/

/-- The other stand-in of the same cut. -/
def twin (s : Nat) : Nat := if s % 2 = 0 then s + 1 else s - 1

/-- An edge of the union, with the stand-ins at which it stops on its way from `tail` to `head`. -/
structure Route where
  tail : Nat
  stops : List Nat
  head : Nat

/-- The two ends of each segment of an edge. As a vertex, stand-in `s` has the number `n + s`. -/
def Route.segments (n : Nat) (route : Route) : List (Nat × Nat) :=
  (route.tail :: route.stops.map (n + twin ·)).zip (route.stops.map (n + ·) ++ [route.head])

/-- Cut `arcs` into paths of the given sizes, and give four of them to each owner. -/
def withFourPaths {α : Type} (owners : List α) (arcs sizes : Array Nat) :
    List (α × List (List Nat)) :=
  let starts := sizes.foldl (fun starts size => starts.push (starts.back?.getD 0 + size)) #[0]
  owners.zipIdx.map fun (owner, i) => (owner, slices arcs (starts.extract (4 * i) (4 * i + 5)))

/-- Whether there are four paths for each owner, none empty, which together take all `arcs`. -/
def fitFourPaths {α : Type} (owners : List α) (arcs sizes : Array Nat) : Bool :=
  sizes.size == 4 * owners.length
  && sizes.foldl (· + ·) 0 == arcs.size
  && (withFourPaths owners arcs sizes).all fun (_, paths) =>
    paths.length == 4 && paths.all (· != [])

namespace Graph

variable (P : Graph)

/-- The vertex at which a path of arcs starts. -/
def first (path : List Nat) : Nat := P.tail (path.headD 0)

/-- The vertex at which a path of arcs ends. -/
def last (path : List Nat) : Nat := P.head (path.getLastD 0)

/-- Whether each arc of a path, except the first, starts where the arc before it ends. -/
def isUnbroken (path : List Nat) : Bool :=
  (path.zip path.tail).all fun (a, b) => P.head a == P.tail b

end Graph

/-- Whether the paths use no edge twice, in either direction. -/
def areDisjoint (paths : List (List Nat)) : Bool := distinct (edgeIds paths.flatten)

/-- The graph of all pieces, with the tables that several conditions read. -/
structure Pieces where
  graph : Graph
  /-- For each vertex, the arcs that leave it. -/
  arcsOut : Array (List Nat)
  /-- For each arc, how many flows it has. -/
  nFlows : Array Nat
  /-- For each node, how many real vertices it holds. -/
  nReal : Array Nat

namespace Pieces

variable (p : Pieces)

/-- The arcs that leave a vertex. -/
def arcsFrom (v : Nat) : List Nat := p.arcsOut.getD v []

/-- Whether an arc has a flow. -/
def hasFlow (a : Nat) : Bool := 0 < p.nFlows.getD a 0

/-- Whether a node holds no real vertex. -/
def isEmpty (x : Nat) : Bool := p.nReal.getD x 0 == 0

end Pieces

namespace Certificate

variable (c : Certificate) (G U : Graph) (p : Pieces)

/-- The union: the input's kept edges in their order, and then the auxiliary edges. -/
def union : Graph := Graph.add ⟨G.n, G.edges.filter c.isKept⟩ c.auxiliary

/-- The number of real vertices. -/
def n : Nat := c.nodes.size

/-- The number of nodes of the cut tree. -/
def nNodes : Nat := c.nClasses + c.nCuts

/-- The number of real vertices and stand-ins. -/
def nVertices : Nat := c.n + 2 * c.nCuts

/-- The node of the stand-in `s`. -/
def nodeOfStandIn (s : Nat) : Nat := if s % 2 = 0 then c.lower (s / 2) else c.upper (s / 2)

/-- The node of a real vertex, or of the stand-in `s` as the vertex `n + s`. -/
def node (v : Nat) : Nat := if v < c.n then c.nodes.getD v 0 else c.nodeOfStandIn (v - c.n)

/-- The rank of a real vertex or stand-in. -/
def rank (v : Nat) : Int := c.ranks.getD v 0

/-- The highest rank, or 0 if all are negative. -/
def lastRank : Int := c.ranks.foldl max 0

/-- The route of each edge of the union, in the order and direction of `subgraphArcs`. -/
def routes : List Route :=
  let crossingsOf := groupByKey U.m (·.1) (c.crossed.zip c.standIns)
  (List.range U.m).map fun i =>
    let arc := c.subgraphArcs.getD i 0
    ⟨U.tail arc, (crossingsOf.getD i []).map (·.2), U.head arc⟩

/-- The graph of all pieces. -/
def segments : Graph := ⟨c.nVertices, ((c.routes U).flatMap (·.segments c.n)).toArray⟩

/-- The pieces, with their tables. -/
def pieces : Pieces :=
  let P := c.segments U
  { graph := P
    arcsOut := groupByKey c.nVertices P.tail (List.range (2 * P.m))
    nFlows := tally (2 * P.m) c.flowArcs
    nReal := tally c.nNodes c.nodes.toList }

/-- The arc and the four paths of each flow. -/
def flows : List (Nat × List (List Nat)) := withFourPaths c.flowArcs c.pathArcs c.pathSizes

/-- Whether an arc leads to an earlier vertex, or has a flow. -/
def isGood (a : Nat) : Bool := c.rank (p.graph.head a) < c.rank (p.graph.tail a) || p.hasFlow a

/-- How many good arcs leave a vertex. -/
def nGood (v : Nat) : Nat := (p.arcsFrom v).countP (c.isGood p)

/-- Whether at least four arcs leave `v`, and more than half of them are good. Exactly half will do
too, if one of the others leads to a real vertex. -/
def hasMajority (v : Nat) : Bool :=
  let others := (p.arcsFrom v).filter (!c.isGood p ·)
  4 ≤ (p.arcsFrom v).length
  && (others.length < c.nGood p v
    || others.length == c.nGood p v && others.any (p.graph.head · < c.n))

/-- Whether a real vertex has neither a flow, nor four good arcs, nor a majority. -/
def isException (v : Nat) : Bool :=
  !((p.arcsFrom v).any p.hasFlow || 4 ≤ c.nGood p v || c.hasMajority p v)

/-- **13. Format.** Every array has the right size and range. `subgraphArcs` lists each edge of the
union once. Each flow has four paths, and none of them is empty. -/
def check13Format : Bool :=
  let nSegments := U.m + c.crossed.length
  c.subgraphArcs.size == U.m
  && distinctBelow U.m (edgeIds c.subgraphArcs.toList)
  && c.n == U.n
  && c.nodes.all (· < c.nNodes)
  && c.uppers.all (· < c.nNodes)
  && c.crossed.all (· < U.m)
  && c.standIns.length == c.crossed.length
  && c.standIns.all (· < 2 * c.nCuts)
  && c.ranks.size == c.nVertices
  && c.flowArcs.all (· < 2 * nSegments)
  && c.pathArcs.all (· < 2 * nSegments)
  && c.pathSizes.all (· ≤ nSegments)
  && fitFourPaths c.flowArcs c.pathArcs c.pathSizes

/-- **14. Cut tree.** The upper node of each cut has a smaller number than its lower node. -/
def check14CutTree : Bool := allBelow c.nCuts fun t => c.upper t < c.lower t

/-- **15. Three crossings.** Each cut is crossed three times. -/
def check15ThreeCrossings : Bool :=
  let nCrossings := tally c.nCuts (c.standIns.map (· / 2))
  allBelow c.nCuts (nCrossings.getD · 0 == 3)

/-- **16. Segments.** Both ends of each segment are in one node. -/
def check16Segments : Bool := p.graph.edges.all fun (u, v) => c.node u == c.node v

/-- **17. Real vertices.** Each node has at most one exception. -/
def check17RealVertices : Bool :=
  distinctBelow c.nNodes (((List.range c.n).filter (c.isException p)).map c.node)

/-- **18. Stand-ins.** In each node that holds a real vertex, each stand-in has two good arcs, or
else the last rank. -/
def check18StandIns : Bool :=
  let lastRank := c.lastRank
  allBelow (2 * c.nCuts) fun s =>
    let v := c.n + s
    p.isEmpty (c.node v) || 2 ≤ c.nGood p v || c.rank v == lastRank

/-- **19. Path ends.** Each path of the flow of an arc `x`-`y` starts at a source, and ends at a
vertex that is earlier than `x`. The source is `x`, and if `x` is a stand-in, `y` is one too. -/
def check19PathEnds : Bool :=
  let P := p.graph
  c.flows.all fun (a, paths) => paths.all fun path =>
    (P.first path == P.tail a || c.n ≤ P.tail a && P.first path == P.head a)
    && c.rank (P.last path) < c.rank (P.tail a)

/-- **20. Unbroken paths.** Each arc of a path, except the first, starts where the arc before it
ends. -/
def check20UnbrokenPaths : Bool := c.flows.all fun (_, paths) => paths.all p.graph.isUnbroken

/-- **21. Disjoint paths.** No flow uses a segment twice, in either direction. -/
def check21DisjointPaths : Bool := c.flows.all fun (_, paths) => areDisjoint paths

end Certificate
